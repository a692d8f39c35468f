//! JSON as outlines, edits and a plan. A plan that opens can be verified, and opens again once written.
//! Other text is tried as a list of directions, which plans hold too.
#![no_main]

use graincut::{Directions, Edit, Plan, Reading};

libfuzzer_sys::fuzz_target!(|text: &str| {
    graincut::read(text.as_bytes(), &Reading::new()).iter().for_each(graincut_fuzz::assert_valid);
    Edit::read_stream(text.as_bytes()).ok();
    if let Ok(directions) = text.parse::<Directions>() {
        directions.to_string().parse::<Directions>().expect("written directions are read again");
    }
    if let Ok(plan) = Plan::from_json(text)
        && graincut::verify(&plan).is_empty()
    {
        Plan::from_json(&plan.to_json()).expect("a sound plan opens again");
    }
});
