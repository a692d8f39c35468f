use super::rule::Rule;

pub struct LeastPiece;

impl Rule for LeastPiece {}
