use super::rule::Rule;

pub struct Stagger;

impl Rule for Stagger {}
