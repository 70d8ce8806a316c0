//! The units of a packing list, wherever and however it names them.

use serde_json::Value;

use crate::packing_lists::warns;
use crate::tables::{reads_as, solve};

/// The units and the weight of a table that is read without a warning.
#[track_caller]
fn certain(table: &str, flags: &str) -> (String, String, f64) {
    let run = solve(table.as_bytes(), flags).exits(0);
    assert!(!run.stderr.contains("warning"), "{table}{}", run.stderr);
    let result: Value = serde_json::from_str(&run.stdout).unwrap();
    let unit = |key: &str| result[key].as_str().unwrap_or_default().to_owned();
    (unit("unit"), unit("weight_unit"), result["weight"].as_f64().unwrap_or_default())
}

fn sized(heading: &str) -> String {
    format!("Length {heading};Width {heading}\n3;2\n")
}

#[test]
fn units_in_words_or_with_dots() {
    for (unit, headings) in [
        ("cm", &["in Zentimetern", "(c.m.)", "en centimètres", "in centimetri", "(сантиметры)", "in CM"][..]),
        ("mm", &["in Millimetern", "(m.m)", "(міліметрів)"]),
        ("m", &["in Metern", "(mt)", "(mts.)"]),
        ("in", &["in", "(in)", "in inches", "(in.) outer", "(\")", "in Zoll"]),
        ("", &["in carton"]),
    ] {
        for heading in headings {
            assert_eq!(certain(&sized(heading), "").0, unit, "{heading}");
        }
    }
    assert_eq!(certain("Length \"L\";Width \"W\"\n3;2\n", "").0, "");
    assert_eq!(certain("L x W x T (mm)\n3 x 2 x 1\n", "").0, "mm");
    assert_eq!(certain("L;W\n3 c.m.;2 Zentimeter\n", "").0, "cm");
}

#[test]
fn a_force_is_the_weight_that_exerts_it() {
    for (heading, unit, weight) in
        [("daN", "kg", 5098.58), ("kgf", "kg", 5000.0), ("K.G.", "kg", 5000.0), ("N", "n", 5000.0)]
    {
        let read = certain(&format!("L;W;Poids ({heading})\n3;2;5000\n"), "");
        assert!(read.1 == unit && (read.2 - weight).abs() < 0.01, "{heading}: {read:?}");
    }
}

#[test]
fn tons_beside_inches_are_short_tons_until_a_flag_says_otherwise() {
    let table = "L (in);W (in);Weight (tons)\n3;2;2\n";
    let weighs = |weight: u32| format!(r#"{{"boxes": [{{"size": [3, 2], "weight": {weight}}}]}}"#);
    warns(reads_as(table, "", &weighs(4000)), "short tons");
    for (table, flags, unit, weight) in [
        (table, "--unit short-tons", "lb", 4000.0),
        (table, "--unit long-tons", "lb", 4480.0),
        (table, "--unit t", "t", 2.0),
        (&table.replace("tons", "metric tons"), "", "t", 2.0),
        (&table.replace("(in)", "(cm)"), "", "t", 2.0),
    ] {
        let read = certain(table, flags);
        assert_eq!((read.1.as_str(), read.2), (unit, weight), "{table}{flags}");
    }
}

#[test]
fn units_above_the_header_or_at_the_foot() {
    let table = "Name;Length;Width;Weight\nfan;3;2;7\n";
    for (remark, length, weight) in [
        (";Weight dimensions:;Pounds (lbs)\n;Length dimensions:;Inches", "in", "lb"),
        ("List 2024 (all dimensions in cm and weights in kg)", "cm", "kg"),
        ("Units: in, lb", "in", "lb"),
        ("Units in kg", "", "kg"),
        (";mm;mm;g\nsee the drawing", "mm", "g"),
        ("单位：mm", "mm", ""),
        ("Total weight: 2 t\nContainer size (m);12 x 2 x 2\nMax weight (t);24\nMade in Poland", "", ""),
    ] {
        let read = certain(&format!("{remark}\n{table}"), "");
        assert_eq!((read.0.as_str(), read.1.as_str()), (length, weight), "{remark}");
    }
    assert_eq!(certain(&format!("{table}All weights in lbs\n"), "").1, "lb");
    warns(solve(format!("Sizes in cm\nSizes in mm\n{table}").as_bytes(), ""), "but row 2 says mm");
}

#[test]
fn an_unknown_word_beside_a_unit_is_a_warning() {
    for (heading, word) in
        [("(1/10 mm)", "10"), ("(x100 mm)", "x100"), ("in Ellen", "ellen"), ("(hands)", "hands"), ("(cm/in)", "in")]
    {
        warns(solve(sized(heading).as_bytes(), ""), &format!("{word:?} may change that"));
        certain(&sized(heading), "--columns length=1,width=2");
    }
    warns(solve(b"L;W;Weight (1000 kg)\n3;2;1\n", ""), "Weight (1000 kg)");
    warns(solve(b"L;W;Weight (kg/m)\n3;2;1\n", ""), "\"m\" may change that");
}
