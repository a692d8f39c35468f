//! Roles of single outlines.

use graincut::{Inspection, Point, Reading, Role};

use crate::runner::{Folder, repository_file};

/// A plate of four loose lines, with two round holes.
const PLATE: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" width="900mm" height="500mm" viewBox="0 0 900 500"
    fill="none" stroke="black"><path d="M0 0H900"/><path d="M900 0V500"/><path d="M900 500H0"/><path d="M0 500V0"/>
    <circle cx="200" cy="250" r="50"/><circle cx="700" cy="250" r="50"/></svg>"#;

#[test]
fn one_ring_takes_a_role_apart_from_its_layer() {
    let read = |role| graincut::read(PLATE.as_bytes(), &Reading::new().with_role([251.0, 250.0], role)).unwrap();
    let counts = |role| {
        let drawing = read(role);
        let part = &drawing.parts()[0];
        [part.shape().holes().len(), part.marks().len(), part.keep_out().len(), drawing.warnings().len()]
    };
    assert_eq!(counts(Role::Cut), [2, 0, 0, 0]);
    assert_eq!(counts(Role::Ignore), [1, 0, 0, 0]);
    assert_eq!(counts(Role::Mark), [1, 1, 0, 0]);
    assert_eq!(counts(Role::KeepOut), [1, 0, 1, 0]);
}

#[test]
fn loose_lines_are_one_outline_and_a_filled_shape_is_one() {
    let without_plate = Reading::new().with_role([450.0, 0.0], Role::Ignore);
    assert_eq!(graincut::read(PLATE.as_bytes(), &without_plate).unwrap().parts().len(), 2);

    let filled = br##"<svg xmlns="http://www.w3.org/2000/svg" width="900mm" height="500mm" viewBox="0 0 900 500">
        <path fill="#804000" fill-rule="evenodd" d="M10 10H300V300H10ZM100 100H200V200H100Z"/>
        <path fill="#804000" d="M400 10H500V110H400Z"/></svg>"##;
    let drawing = graincut::read(filled, &Reading::new().with_role([10.0, 400.0], Role::Ignore)).unwrap();
    assert_eq!(drawing.parts().iter().map(|part| part.shape().area().round()).collect::<Vec<_>>(), [10_000.0]);
}

#[test]
fn each_listed_outline_is_named_by_its_place_alone() {
    let bytes = std::fs::read(repository_file("samples/floor.dxf")).unwrap();
    let places: Vec<Point> =
        Inspection::read_with_outlines(&bytes, &Reading::new()).outlines().iter().map(|it| it.place).collect();
    assert!(places.len() > 3);
    for place in places {
        let inspection = Inspection::read_with_outlines(&bytes, &Reading::new().with_role(place, Role::Mark));
        let picked = inspection.outlines().iter().filter(|outline| outline.role == Some(Role::Mark));
        assert_eq!(picked.map(|outline| outline.place).collect::<Vec<_>>(), [place]);
    }
}

#[test]
fn the_flag_and_the_profile_key_name_outlines_and_refuse_a_miss() {
    let folder = Folder::new();
    folder.write("plate.svg", PLATE);
    folder.write("shop.toml", "width = 600\nrole = ['250:250=ignore', '75cm:25cm=mark']\n");
    let holes = |part: &serde_json::Value| part["holes"].as_array().map_or(0, Vec::len);
    assert_eq!(holes(&folder.run("inspect plate.svg --json --role 250:250=ignore").exits(0).json()["parts"][0]), 1);
    let plan = folder.run("split plate.svg --profile shop.toml --effort fast -o -").exits(0).json();
    assert_eq!(holes(&plan["parts"][0]["pieces"][0]), 0);

    folder
        .run("inspect plate.svg --role -450:250=mark")
        .exits(2)
        .says("no outline passes within 5 mm of (-450.0, 250.0)");
    folder.run("inspect plate.svg --role 250:250=paint").exits(2).says("write one of cut, mark");
}
