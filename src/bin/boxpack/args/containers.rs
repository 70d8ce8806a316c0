//! `--container`: a size or a usual name, and its other keys.

use anyhow::{Context, Result, bail, ensure};

use super::amounts::{Amount, Lengths, every_axis, fraction, length, per_axis, weight};
use boxpack_files::input::table::units::Unit;
use boxpack_files::problem::usual::{USUAL_NAMES, Usual};
use boxpack_problem::spec::{Axle, Container, Shape, Spec, check_name, quoted};

#[derive(Clone, Default)]
pub struct ContainerFlag {
    pub name: Option<String>,
    pub size: Lengths,
    pub shape: Shape,
    /// Replaces the last side.
    pub height: Option<Amount>,
    pub count: Option<usize>,
    pub cost: Option<f64>,
    pub payload: Option<Amount>,
    pub max_boxes: Option<usize>,
    /// Empty if there is none.
    pub door: Option<Vec<Amount>>,
    pub reach: Option<Amount>,
    /// Each one's place and limit.
    pub axles: Vec<[Amount; 2]>,
    pub overhang: Option<Amount>,
    pub interlock: Option<f64>,
    pub deck: Option<Amount>,
    pub tare: Option<Amount>,
    pub usual: Option<&'static Usual>,
}

pub fn container(text: &str) -> Result<ContainerFlag> {
    let (keys, size): (Vec<&str>, Vec<&str>) = text.split(',').partition(|entry| entry.contains('='));
    let mut flag = sized(&size.join(","))?;
    for (key, value) in keys.iter().filter_map(|entry| entry.split_once('=')) {
        let (key, value) = (key.trim(), value.trim());
        match key {
            "name" => flag.name = Some(value.into()),
            "shape" => flag.shape = shape(value).context("shape must be box or cylinder")?,
            "height" => flag.height = Some(length(value).context("height must be a length such as 1600 or 1.6m")?),
            "count" => flag.count = Some(value.parse().ok().context("count must be a whole number, 0 or more")?),
            "cost" => {
                let cost = value.parse().ok().filter(|cost| (0.0..f64::INFINITY).contains(cost));
                flag.cost = Some(cost.context("cost must be a number, 0 or more")?);
            }
            "payload" => flag.payload = Some(weight(value).context("payload must be a weight such as 500 or 21.5t")?),
            "max_boxes" => flag.max_boxes = Some(value.parse().ok().context("max_boxes must be a whole number")?),
            "door" if value == "none" => flag.door = Some(Vec::new()),
            "door" => {
                let door = per_axis(value).ok().and_then(|openings| openings.into_iter().collect());
                flag.door = Some(door.context("door must be a width and a height such as 2340x2280, or none")?);
            }
            "reach" => flag.reach = Some(length(value).context("reach must be a length such as 1000 or 1m")?),
            "axle" => {
                let axle = value.split_once(':').and_then(|(at, most)| Some([length(at)?, weight(most).ok()?]));
                flag.axles.push(axle.context("axle must be a place and a limit such as 1.6m:9t; give it twice")?);
            }
            "overhang" => flag.overhang = Some(length(value).context("overhang must be a length such as 20 or 2cm")?),
            "interlock" => {
                flag.interlock = Some(fraction(value).context("interlock must be a share such as 0.5 or 50%")?)
            }
            "deck" => flag.deck = Some(length(value).context("deck must be a height such as 144 or 14.4cm")?),
            "tare" => flag.tare = Some(weight(value).context("tare must be a weight such as 25 or 2.2t")?),
            _ => bail!(
                "{} is not one of count, cost, payload, max_boxes, height, shape, door, reach, axle, overhang, interlock, \
                 deck, tare and name",
                quoted(key)
            ),
        }
    }
    check_name(flag.name.as_deref())?;
    Ok(flag)
}

pub fn shape(name: &str) -> Result<Shape> {
    let all = [("box", Shape::Box), ("cylinder", Shape::Cylinder)];
    let found = all.into_iter().find(|known| known.0.eq_ignore_ascii_case(name));
    found.map(|known| known.1).context("it must be box or cylinder")
}

fn millimetres(length: f64) -> Amount {
    Amount::new(length, Unit::named("mm"))
}

fn sized(text: &str) -> Result<ContainerFlag> {
    if let Some(usual) = Usual::named(text) {
        return Ok(ContainerFlag {
            name: Some(usual.name.into()),
            size: usual.size.map(|side| Some(millimetres(side))).into(),
            usual: Some(usual),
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
        let axes = if self.usual.is_some() && spec.dim() == 2 { 2 } else { self.size.len() };
        ensure!(
            !self.shape.is_round() || axes >= spec.dim(),
            "--container: give a cylinder's diameter twice, as in 600x600{},shape=cylinder",
            if spec.dim() == 2 { "" } else { "x900" }
        );
        ensure!(axes > 1 || spec.dim() == 1, "--container is one length; give all sides, or {USUAL_NAMES}");
        ensure!(axes == spec.dim(), "--container has {axes} sides, but the boxes have {}", spec.dim());
        let mut size = every_axis(&self.size[..axes], spec, "--container")?;
        let in_unit = |amount: Amount, unit: &Option<String>, key: &str| {
            amount.in_unit(unit.as_deref()).with_context(|| format!("--container: {key}"))
        };
        let mut usual_door = self.usual.and_then(|usual| usual.door);
        if let Some(height) = self.height.map(|height| in_unit(height, &spec.unit, "height")).transpose()? {
            // A load that is higher than its container goes in from above.
            usual_door = usual_door.filter(|_| height <= size[axes - 1]);
            size[axes - 1] = height;
        }
        let door = self.door.clone().or(usual_door.map(|door| door.map(millimetres)[..axes - 1].to_vec()));
        let door = door
            .filter(|door| !door.is_empty())
            .map(|door| door.into_iter().map(|own| in_unit(own, &spec.unit, "door")).collect());
        let axle = |&[at, max]: &[Amount; 2]| {
            Ok(Axle { at: in_unit(at, &spec.unit, "axle")?, max: in_unit(max, &spec.weight_unit, "axle")? })
        };
        let is_weighed = spec.items.iter().any(|item| item.weight.is_some());
        let usual_payload =
            self.usual.filter(|_| is_weighed).map(|usual| Amount::new(usual.payload, Unit::named("kg")));
        let pallet = self.usual.and_then(|usual| usual.pallet).filter(|_| axes == 3);
        let usual_tare =
            pallet.filter(|_| spec.weight_unit.is_some()).map(|own| Amount::new(own[1], Unit::named("kg")));
        let length = |own: Option<Amount>, key| own.map(|own| in_unit(own, &spec.unit, key)).transpose();
        Ok(Container {
            name: self.name.clone(),
            size: size.into(),
            shape: self.shape,
            count: self.count,
            cost: self.cost,
            payload: self
                .payload
                .or(usual_payload)
                .map(|own| in_unit(own, &spec.weight_unit, "payload"))
                .transpose()?,
            door: door.transpose()?,
            reach: length(self.reach, "reach")?,
            overhang: length(self.overhang, "overhang")?,
            interlock: self.interlock,
            deck: length(self.deck.or(pallet.map(|own| millimetres(own[0]))), "deck")?,
            tare: self.tare.or(usual_tare).map(|own| in_unit(own, &spec.weight_unit, "tare")).transpose()?,
            axles: self.axles.iter().map(axle).collect::<Result<_>>()?,
            max_boxes: self.max_boxes,
            ..Container::default()
        })
    }
}
