//! The usual containers. Results are tied to these numbers by their fingerprints, so they never change.

use boxpack_problem::model::Turns;
use boxpack_problem::spec::{Container, Item, Spec};

pub struct Usual {
    pub name: &'static str,
    /// In lower case, with letters and digits alone.
    spellings: &'static str,
    /// Inside, in millimetres.
    pub size: [f64; 3],
    pub door: Option<[f64; 2]>,
    /// In kilograms.
    pub payload: f64,
    /// A pallet's own height and weight.
    pub pallet: Option<[f64; 2]>,
}

pub const USUAL_NAMES: &str = "20ft, 40ft, 40ft-hc, trailer, eur-pallet or industrial-pallet";

const USUAL: [Usual; 6] = [
    Usual {
        name: "20 ft",
        spellings: "20ft 20foot 20gp 20dc 20dv",
        size: [5898.0, 2352.0, 2393.0],
        door: Some([2340.0, 2280.0]),
        payload: 28_200.0,
        pallet: None,
    },
    Usual {
        name: "40 ft",
        spellings: "40ft 40foot 40gp 40dc 40dv",
        size: [12_032.0, 2352.0, 2393.0],
        door: Some([2340.0, 2280.0]),
        payload: 26_700.0,
        pallet: None,
    },
    Usual {
        name: "40 ft high cube",
        spellings: "40fthighcube 40fthc 40fthq 40hc 40hq 40highcube",
        size: [12_032.0, 2352.0, 2698.0],
        door: Some([2340.0, 2585.0]),
        payload: 26_500.0,
        pallet: None,
    },
    Usual {
        name: "13.6 m trailer",
        spellings: "trailer semitrailer",
        size: [13_620.0, 2480.0, 2700.0],
        door: Some([2480.0, 2700.0]),
        payload: 24_000.0,
        pallet: None,
    },
    Usual {
        name: "EUR pallet",
        spellings: "eurpallet europallet eur euro epal",
        size: [1200.0, 800.0, 1800.0],
        door: None,
        payload: 1500.0,
        pallet: Some([144.0, 25.0]),
    },
    Usual {
        name: "industrial pallet",
        spellings: "industrialpallet eur3 epal3",
        size: [1200.0, 1000.0, 1800.0],
        door: None,
        payload: 1500.0,
        pallet: Some([144.0, 30.0]),
    },
];

impl Usual {
    /// The one that a person means by `text`.
    pub fn named(text: &str) -> Option<&'static Self> {
        let spelling: String = text.to_lowercase().replace(['\'', '′'], "ft").replace([' ', '-', '_'], "");
        USUAL.iter().find(|usual| usual.spellings.split(' ').any(|known| known == spelling))
    }
}

/// Whether it has the floor and the door of a usual one, in any unit.
pub(super) fn has_usual_door(container: &Container) -> bool {
    let (Some(door), [length, width, ..]) = (&container.door, &container.size[..]) else { return false };
    USUAL.iter().any(|usual| {
        let is_same = |own: f64, other: f64| (own / length * usual.size[0] / other - 1.0).abs() < 1e-9;
        let has_door = |usual: [f64; 2]| door.iter().zip(usual).all(|(&own, other)| is_same(own, other));
        is_same(*width, usual.size[1]) && usual.door.is_some_and(has_door)
    })
}

/// Whether some box may have a turn that fits the container but not its door.
pub(super) fn door_may_bar(container: &Container, spec: &Spec) -> bool {
    let turning_axes = |item: &Item| match spec.turns_of(item) {
        Turns::None if item.vertical.is_none() => 0,
        Turns::Upright if item.vertical.is_none() => spec.dim() - 1,
        _ => spec.dim(),
    };
    (1..).zip(container.door.iter().flat_map(|door| door.iter())).any(|(k, opening)| {
        spec.items.iter().any(|item| {
            let edges = if k < turning_axes(item) { &item.size[..turning_axes(item)] } else { &item.size[k..=k] };
            edges.iter().any(|edge| opening < edge && *edge <= container.size[k])
        })
    })
}
