//! Jobs to try: files from `samples/`, each with settings that suit it.

use serde::Serialize;

use super::attachment::Attachment;
use super::job::Job;

#[derive(Serialize)]
pub struct Sample {
    title: &'static str,
    about: &'static str,
    job: Job,
}

pub fn samples() -> Vec<Sample> {
    let job = |name: &str, bytes: &[u8], settings: &[(&str, &str)]| Job {
        drawing: Attachment { name: name.to_owned(), bytes: bytes.to_vec() },
        stock: None,
        settings: settings.iter().map(|(key, value)| ((*key).to_owned(), (*value).to_owned())).collect(),
        plan: None,
    };
    macro_rules! sample {
        ($title:literal, $about:literal, $file:literal, $settings:expr) => {
            Sample {
                title: $title,
                about: $about,
                job: job($file, include_bytes!(concat!("../../../../samples/", $file)), &$settings),
            }
        };
    }
    let cloth = [
        ("layer", "SAIL"),
        ("grain-layer", "GRAIN"),
        ("mark-layer", "BATTENS"),
        ("width", "54in"),
        ("grain", "0"),
        ("allowance", "15"),
    ];
    let slabs = [("width", "930"), ("length", "3680"), ("grain", "0,90")];
    let laser_bed = [("width", "600"), ("length", "900"), ("grain", "0,90"), ("joint", "puzzle")];
    let carpet = [("width", "2m"), ("grain", "0"), ("one-way", "true")];
    vec![
        sample!("Worktop", "From solid-surface sheets", "countertop.dxf", slabs),
        sample!("Shop sign", "On a laser, with puzzle joints", "sign.svg", laser_bed),
        sample!("Mainsail", "From cloth, with a seam allowance", "sail.dxf", cloth),
        sample!("Carpet", "From a roll, with the pile one way", "floor.dxf", carpet),
    ]
}
