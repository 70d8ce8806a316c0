//! A result as a file states it.

use anyhow::Result;
use boxpack::{Packing, Solution, Status};
use serde::{Deserialize, Serialize};

use crate::problem_file::ProblemFile;

#[derive(Serialize, Deserialize)]
pub struct ResultFile {
    format: u32,
    status: String,
    volume: Option<f64>,
    lower_bound: Option<f64>,
    sides: Vec<f64>,
    starts: u64,
    seconds: f64,
    seconds_to_best: f64,
    boxes: Vec<Placed>,
}

#[derive(Serialize, Deserialize)]
struct Placed {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    center: Vec<f64>,
    size: Vec<f64>,
}

impl ResultFile {
    pub fn new(file: &ProblemFile, solution: &Solution) -> Self {
        let boxes = solution.packing().into_iter().flat_map(|packing| {
            let dim = packing.sides().len();
            let places = packing.centers().chunks(dim).zip(packing.sizes().chunks(dim));
            places.zip(file.each_box()).map(|((center, size), item)| Placed {
                name: item.name.clone(),
                center: center.to_vec(),
                size: size.to_vec(),
            })
        });
        let status = match solution.status() {
            Status::Optimal => "optimal",
            Status::Feasible => "feasible",
            Status::Infeasible => "infeasible",
            Status::NotFound => "not_found",
        };
        Self {
            format: 1,
            status: status.into(),
            volume: solution.packing().map(Packing::volume),
            lower_bound: Some(solution.lower_bound()),
            sides: solution.packing().map_or(Vec::new(), |packing| packing.sides().to_vec()),
            starts: solution.starts(),
            seconds: solution.seconds(),
            seconds_to_best: solution.seconds_to_best(),
            boxes: boxes.collect(),
        }
    }

    pub fn packing(&self) -> Result<Packing> {
        let centers: Vec<f64> = self.boxes.iter().flat_map(|placed| placed.center.clone()).collect();
        let sizes: Vec<f64> = self.boxes.iter().flat_map(|placed| placed.size.clone()).collect();
        Ok(Packing::new(&self.sides, &centers, &sizes)?)
    }
}
