//! A small drawing and rules through every stage: a plan without a fault, or an error that blames the job.
#![no_main]

use graincut::{Error, Export, LayoutKind};
use graincut_fuzz::{assert_no_fault, assert_sound, parts, rules, search};

fn run(choices: [u8; 3], curves: &[u8]) -> Result<(), Error> {
    let plan = graincut::split(&parts(curves)?, &rules(choices), &search())?;
    assert_sound(&plan);
    let layout = [LayoutKind::Stock, LayoutKind::InPlace][usize::from(choices[2] >> 7)];
    let job = Export::default().with_layout(layout).lay_out(&plan, &search())?;
    assert!(!job.dxf()?.is_empty() && !job.svg()?.is_empty());
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((choices, curves)) = bytes.split_first_chunk() {
        assert_no_fault(run(*choices, curves));
    }
});
