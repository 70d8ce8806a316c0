//! `--container`: a size or a usual name, and its count, cost and payload.

use anyhow::{Context, Result, bail, ensure};

use super::amounts::{Amount, Lengths, every_axis, length, per_axis, weight};
use boxpack_files::input::table::units::Unit;
use boxpack_problem::spec::quoted;
use boxpack_problem::spec::{Container, Spec, check_name};

struct Usual {
    name: &'static str,
    /// In lower case, with letters and digits alone.
    spellings: &'static str,
    /// Inside, in millimetres.
    size: [f64; 3],
    /// In kilograms.
    payload: f64,
}

const USUAL_NAMES: &str = "20ft, 40ft, 40ft-hc or eur-pallet";

/// Results are tied to these numbers by their fingerprints, so they never change.
const USUAL: [Usual; 4] = [
    Usual { name: "20 ft", spellings: "20ft 20foot 20gp 20dc 20dv", size: [5898.0, 2352.0, 2393.0], payload: 28_200.0 },
    Usual {
        name: "40 ft",
        spellings: "40ft 40foot 40gp 40dc 40dv",
        size: [12_032.0, 2352.0, 2393.0],
        payload: 26_700.0,
    },
    Usual {
        name: "40 ft high cube",
        spellings: "40fthighcube 40fthc 40fthq 40hc 40hq 40highcube",
        size: [12_032.0, 2352.0, 2698.0],
        payload: 26_500.0,
    },
    Usual {
        name: "EUR pallet",
        spellings: "eurpallet europallet eur euro epal",
        size: [1200.0, 800.0, 1800.0],
        payload: 1500.0,
    },
];

#[derive(Clone, Default)]
pub struct ContainerFlag {
    pub name: Option<String>,
    pub size: Lengths,
    /// Replaces the last side.
    pub height: Option<Amount>,
    pub count: Option<usize>,
    pub cost: Option<f64>,
    pub payload: Option<Amount>,
    pub max_boxes: Option<usize>,
    /// That of a usual container, which counts only for boxes that have weights.
    pub usual_payload: Option<Amount>,
}

pub fn container(text: &str) -> Result<ContainerFlag> {
    let (keys, size): (Vec<&str>, Vec<&str>) = text.split(',').partition(|entry| entry.contains('='));
    let mut flag = sized(&size.join(","))?;
    for (key, value) in keys.iter().filter_map(|entry| entry.split_once('=')) {
        let (key, value) = (key.trim(), value.trim());
        match key {
            "name" => flag.name = Some(value.into()),
            "height" => flag.height = Some(length(value).context("height must be a length such as 1600 or 1.6m")?),
            "count" => flag.count = Some(value.parse().ok().context("count must be a whole number, 0 or more")?),
            "cost" => {
                let cost = value.parse().ok().filter(|cost| (0.0..f64::INFINITY).contains(cost));
                flag.cost = Some(cost.context("cost must be a number, 0 or more")?);
            }
            "payload" => flag.payload = Some(weight(value).context("payload")?),
            "max_boxes" => flag.max_boxes = Some(value.parse().ok().context("max_boxes must be a whole number")?),
            _ => bail!("{} is not one of count, cost, payload, max_boxes, height and name", quoted(key)),
        }
    }
    check_name(flag.name.as_deref())?;
    Ok(flag)
}

fn sized(text: &str) -> Result<ContainerFlag> {
    let spelling: String = text.to_lowercase().replace(['\'', '′'], "ft").replace([' ', '-', '_'], "");
    if let Some(usual) = USUAL.iter().find(|usual| usual.spellings.split(' ').any(|known| known == spelling)) {
        return Ok(ContainerFlag {
            name: Some(usual.name.into()),
            size: usual.size.map(|side| Some(Amount::new(side, Unit::named("mm")))).into(),
            usual_payload: Some(Amount::new(usual.payload, Unit::named("kg"))),
            ..ContainerFlag::default()
        });
    }
    let size = per_axis(text).ok();
    let size = size.with_context(|| format!("it must start with a size such as 120x80x100cm, or {USUAL_NAMES}"))?;
    ensure!(size.iter().all(Option::is_some), "every side must be given; --sides leaves a side free");
    Ok(ContainerFlag { size, ..ContainerFlag::default() })
}

impl ContainerFlag {
    /// In the units of the problem.
    pub fn container(&self, spec: &Spec) -> Result<Container> {
        // Flat boxes get the floor of a usual container.
        let axes = if self.usual_payload.is_some() && spec.dim() == 2 { 2 } else { self.size.len() };
        ensure!(axes > 1 || spec.dim() == 1, "--container is one length; give all sides, or {USUAL_NAMES}");
        ensure!(axes == spec.dim(), "--container has {axes} sides, but the boxes have {}", spec.dim());
        let mut size = every_axis(&self.size[..axes], spec, "--container")?;
        if let Some(height) = self.height {
            size[axes - 1] = height.in_unit(spec.unit.as_deref()).context("--container: height")?;
        }
        let is_weighed = spec.items.iter().any(|item| item.weight.is_some());
        let payload = self.payload.or(self.usual_payload.filter(|_| is_weighed));
        Ok(Container {
            name: self.name.clone(),
            size: size.into(),
            count: self.count,
            cost: self.cost,
            payload: payload
                .map(|payload| payload.in_unit(spec.weight_unit.as_deref()))
                .transpose()
                .context("--container: payload")?,
            max_boxes: self.max_boxes,
            ..Container::default()
        })
    }
}
