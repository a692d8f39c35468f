//! A plan carried over to its drawing with more curves in it: a plan without a fault, or an error that blames the job.
#![no_main]

use graincut::{Error, Shape};
use graincut_fuzz::{assert_no_fault, assert_sound, parts, rules, search};

/// The last one to four curves trim the drawing.
fn run(choices: [u8; 3], curves: &[u8]) -> Result<(), Error> {
    let kept = curves.len().saturating_sub(3 + 3 * usize::from(choices[2] >> 6));
    let (old, new) = (parts(&curves[..kept])?, parts(curves)?);
    let plan = graincut::split(&old, &rules(choices), &search())?;
    for part in plan.parts() {
        let pieces: Vec<Shape> = part.pieces().iter().map(|piece| piece.shape().clone()).collect();
        assert_no_fault(graincut::convex_partition(part.part().shape(), &pieces));
    }
    assert_sound(graincut::refit(&plan, &new, &search())?.plan());
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((choices, curves)) = bytes.split_first_chunk() {
        assert_no_fault(run(*choices, curves));
    }
});
