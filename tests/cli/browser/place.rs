//! Finding a box, and keeping the reader's place.

use serde_json::json;

use super::driver::Engine;
use super::open;
use crate::pictures::delivery;

fn the_place_is_kept_and_boxes_are_found(engine: Engine) {
    let folder = delivery("van");
    folder.write("elsewhere.html", "<p>elsewhere</p>");
    let Some(mut browser) = open(engine, &folder) else { return };
    let van = |shown: &str| json!(["Container 1 of 2: van", "weight 100", shown]);
    let cart = |shown: &str| json!(["Container 2 of 2: cart", "weight 40", shown]);

    assert_eq!(browser.evaluate("after(() => choose('step', 2))"), van("Step 2 of 2"));
    browser.reload();
    assert_eq!(browser.evaluate("after(() => byId('reset').click())"), van("Step 2 of 2"));
    assert_eq!(browser.evaluate("after(() => choose('container', 1))"), cart("The whole load: 1 box"));
    assert_eq!(browser.evaluate("after(() => byId('next').click())"), cart("Step 1 of 1"));
    browser.open("elsewhere.html");
    browser.back();
    assert_eq!(browser.evaluate("after()"), cart("Step 1 of 1"));
    browser.back();
    assert_eq!(browser.evaluate("after()"), van("Step 2 of 2"));
    assert_eq!(
        browser.evaluate("after(() => choose('container', 1), () => choose('container', 0))"),
        van("Step 2 of 2")
    );

    assert_eq!(browser.evaluate("search('CRÂTE')"), json!(["crate|2|container 1|2", "crate|1|container 2|2"]));
    assert_eq!(browser.evaluate("after(() => clickRow('#hits', 1))"), cart("Step 1 of 1"));
    browser.reload();
    assert_eq!(browser.evaluate("after(() => clickRow('#hits', 0))"), van("crate: 2 boxes, stop 2"));
    assert_eq!(browser.evaluate("search('mast')"), json!(["mast|2|left out"]));
    assert_eq!(browser.evaluate("search('box 1')"), json!(["crate (box 1)|1|container 2|2"]));
    assert_eq!(browser.evaluate("search('piano')"), json!([]));
    assert_eq!(browser.evaluate("after(() => choose('step', 0), () => clickRow('#legend', 1))"), van("Step 2 of 2"));
    assert_eq!(browser.evaluate("after(() => choose('step', 3), () => clickOn('box 2'))"), van("Step 1 of 2"));

    browser.open("probed.html#container=9&shown1=99&kind=7&order=w&color=__proto__&only=stop+5&box=77");
    assert_eq!(browser.evaluate("after()"), van("The whole load: 3 boxes"));
    assert_eq!(browser.evaluate("report(async () => ({}))"), json!({"errors": []}));
}

#[test]
fn chromium_keeps_the_place_over_back_and_reload_and_finds_boxes() {
    the_place_is_kept_and_boxes_are_found(Engine::Chromium);
}

#[test]
fn firefox_keeps_the_place_over_back_and_reload_and_finds_boxes() {
    the_place_is_kept_and_boxes_are_found(Engine::Firefox);
}
