//! How far the default neck gives way.

use crate::model::Rules;

/// Where no plan meets the default neck, these shares of it are tried in turn.
const NECK_SHARES: [f64; 4] = [1.0, 0.5, 0.1, 0.0];

/// The shares of the least neck to try. A neck that the user has set is never relaxed.
pub fn neck_shares(rules: &Rules) -> &'static [f64] {
    if rules.min_neck.is_some() { &NECK_SHARES[..1] } else { &NECK_SHARES }
}
