use super::rule::Rule;

pub struct Guides;

impl Rule for Guides {}
