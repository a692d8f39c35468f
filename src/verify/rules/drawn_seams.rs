use super::rule::Rule;

pub struct DrawnSeams;

impl Rule for DrawnSeams {}
