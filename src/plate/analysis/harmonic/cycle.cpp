#include "plate/analysis/harmonic/cycle.hpp"

namespace perfora {
namespace {

// The larger eigenvalue of the matrix [p r; r q].
double larger_eigenvalue(double p, double q, double r) {
  return (p + q) / 2 + std::sqrt((p - q) * (p - q) / 4 + r * r);
}

// The product whose square form is that of von Mises.
double mises_product(const Triple& s, const Triple& t) {
  return s[0] * t[0] + s[1] * t[1] - (s[0] * t[1] + s[1] * t[0]) / 2 + 3 * s[2] * t[2];
}

// From the centre of Mohr's circle to the stress on the x face.
Point mohr_radius(const Triple& stress) { return {(stress[0] - stress[1]) / 2, stress[2]}; }

// The amplitude of the normal stress on a face is |c + A n|, where c holds the centres of the two
// Mohr's circles, A their radii, and n is a unit vector. Its largest square is the least, over
// μ > 0, of |c|² + λ₁ + μ + g₁²/μ + g₂²/(μ + λ₁ − λ₂), with g = Aᵀc in the eigenvectors of AᵀA.
double principal_in_cycle(const Swing& stress) {
  constexpr double tolerance = 1e-7;
  const Point c{(stress.a[0] + stress.a[1]) / 2, (stress.b[0] + stress.b[1]) / 2};
  const Point a = mohr_radius(stress.a);
  const Point b = mohr_radius(stress.b);
  const Point spread{(a.x * a.x + b.x * b.x - a.y * a.y - b.y * b.y) / 2, a.x * a.y + b.x * b.y};
  const double gap = 2 * norm(spread);
  const double first = (dot(a, a) + dot(b, b) + gap) / 2;
  const Point g = c.x * a + c.y * b;
  if (g == Point{}) return std::sqrt(dot(c, c) + first);

  const Point axis = direction(std::atan2(spread.y, spread.x) / 2);
  const double along = dot(g, axis);
  const double across = cross(axis, g);
  double low = std::abs(along);
  double high = norm(g);
  for (const double close = tolerance * high; high - low > close;) {
    const double mu = (low + high) / 2;
    const Point n{along / mu, across / (mu + gap)};
    (dot(n, n) > 1 ? low : high) = mu;
  }
  return std::sqrt(dot(c, c) + first + high + along * along / high +
                   across * across / (high + gap));
}

}  // namespace

double longest_in_cycle(Point a, Point b) {
  return std::sqrt(larger_eigenvalue(dot(a, a), dot(b, b), dot(a, b)));
}

double largest_in_cycle(Criterion criterion, const Swing& stress) {
  const auto& [a, b] = stress;
  if (criterion == von_mises)
    return std::sqrt(
        larger_eigenvalue(mises_product(a, a), mises_product(b, b), mises_product(a, b)));
  // Half a cycle later, the greatest compression has become the greatest tension.
  const double principal = principal_in_cycle(stress);
  if (criterion == largest_principal) return principal;
  return std::max(principal, 2 * longest_in_cycle(mohr_radius(a), mohr_radius(b)));
}

FaceStress worse_face_in_cycle(Criterion criterion, const Swing& stress, const Swing& moment,
                               double thickness) {
  const auto on_face = [&](double side) {
    Swing face = stress;
    add_scaled(face.a, side * 6 / (thickness * thickness), moment.a);
    add_scaled(face.b, side * 6 / (thickness * thickness), moment.b);
    return largest_in_cycle(criterion, face);
  };
  const auto is_zero = [](const Swing& s) { return s.a == Triple{} && s.b == Triple{}; };
  const double on_top = on_face(1);
  const double on_bottom = is_zero(stress) || is_zero(moment) ? on_top : on_face(-1);
  return {std::max(on_top, on_bottom), on_top >= on_bottom};
}

void set_equivalents(PointValues& values, const PerField<Swing>& swing, double thickness) {
  const auto largest = [&](Criterion criterion) {
    return worse_face_in_cycle(criterion, swing[membrane], swing[bending], thickness).value;
  };
  values.von_mises = largest(von_mises);
  values.tresca = largest(tresca);
  values.principal = largest(largest_principal);
}

}  // namespace perfora
