#include "papers/yoshida/yoshida_products.hpp"

namespace perfora {

Products scalar_products() { return {block_product<false, false>, block_product<false, true>}; }

}  // namespace perfora
