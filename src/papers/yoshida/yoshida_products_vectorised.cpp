#include "papers/yoshida/yoshida_products.hpp"

namespace perfora {

Products vectorised_products() { return {block_product<true, false>, block_product<true, true>}; }

}  // namespace perfora
