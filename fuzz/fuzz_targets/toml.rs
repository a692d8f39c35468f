//! TOML as a stock file and as a profile. A rack that opens is written with all its kinds.
#![no_main]

use graincut::{Profile, Rack};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(profile) = Profile::read(bytes) {
        profile.export();
    }
    if let Ok(rack) = Rack::read(bytes) {
        assert_eq!(rack.to_toml().lines().filter(|line| *line == "[[stock]]").count(), rack.kinds().len());
    }
});
