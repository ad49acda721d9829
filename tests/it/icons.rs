//! Composed icons.

use crate::support::*;

#[test]
fn variants_take_their_colours_from_the_effective_context() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    for (icon, fill, stroke, color) in [
        ("camera/icon", "none", "#000", "#000"),
        ("camera/icon.dark", "#000", "#000", "#FFF"),
        ("camera/icon.anonymous.dark", "#8FD3C1", "#8FD3C1", "#000"),
        ("camera/icon.masked", "#24568F", "#24568F", "#FFF"),
        ("company/icon.supplier", "none", "#000", "#000"),
        ("company/icon.supplier.dark", "#000", "#000", "#FFF"),
        ("face_recognition/icon.watchlist", "#A3291F", "#A3291F", "#FFF"),
    ] {
        let reply = server.get(&format!("/api/v2/schemas/demo@stable/elements/{icon}.svg"));
        assert_eq!(reply.header("content-type"), "image/svg+xml; charset=utf-8");
        assert!(reply.header("content-security-policy").starts_with("default-src 'none'"));
        let svg = roxmltree::Document::parse(&reply.body).unwrap();
        let [outline, group] = svg.root_element().children().collect::<Vec<_>>()[..] else {
            panic!("{}", reply.body)
        };
        let found =
            [outline.attribute("fill"), outline.attribute("stroke"), group.attribute("color")];
        assert_eq!(found, [fill, stroke, color].map(Some), "{icon}");
    }
}

#[test]
fn a_symbol_keeps_its_bytes_and_composes_however_it_was_saved() {
    let mut fixture = Fixture::numbered("t@2026-01-01", 1, "x");
    let saved = "\u{feff}<?xml version=\"1.0\"?>\r\n<!-- <svg> -->\r\n<svg xmlns=\"http://www.w3.org/2000/svg\" \
        xmlns:xlink=\"http://www.w3.org/1999/xlink\" fill=\"none\" id=\"a>b\">&amp;<g id=\"g\"/><use xlink:href=\"#g\"/></svg><!-- </svg> -->";
    fixture.symbols.insert("dot".into(), saved.into());
    let site = Site::with(&fixture);
    let server = site.serve(&[]);
    assert_eq!(server.get("/api/v2/schemas/t@latest/symbols/dot.svg").body, saved);
    let icon = server.get("/api/v2/schemas/t@latest/elements/e0/icon.svg").body;
    assert!(
        icon.ends_with(
            r##"<g color="#000" fill="none">&amp;<g id="g"/><use xlink:href="#g"/></g></svg>"##
        ),
        "{icon}"
    );
    roxmltree::Document::parse(&icon).unwrap();
}

#[test]
fn unsafe_symbols_are_refused() {
    let inside = |content: &str| {
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:x="http://www.w3.org/1999/xlink">{content}</svg>"#
        )
    };
    let symbols = [
        inside("<script>1</script>"),
        inside("<g onLoad='1'/>"),
        inside("<foreignObject/>"),
        inside("<use x:href='other.svg#a'/>"),
        inside("<a href='&#106;avascript:1'/>"),
        inside("<a><set attributeName='href' to='javascript:1'/></a>"),
        inside("<g fill='url(https://example.org/a)'/>"),
        inside("<style>@import 'a.css';</style>"),
        inside(r"<g style='fill: \75rl(a.svg)'/>"),
        inside("<g>"),
        inside(&"<g>".repeat(100_000)),
        format!("<!DOCTYPE svg [<!ENTITY a 'b'>]>{}", inside("")),
        format!("<?xml-stylesheet href='a.css'?>{}", inside("")),
        "<html/>".into(),
        inside(&" ".repeat(1 << 20)),
    ];
    let mut fixture = Fixture::numbered("t@2026-01-01", 1, "x");
    fixture
        .symbols
        .extend(symbols.iter().enumerate().map(|(n, svg)| (format!("bad{n}"), svg.clone())));
    let site = Site::new();
    fixture.write(&site, "r");
    let run = site.fails(&["check", "r"]);
    for (n, svg) in symbols.iter().enumerate() {
        assert!(run.said.contains(&format!("error: r/symbols/bad{n}.svg")), "{svg:.120} passed");
    }
    assert!(!run.said.contains("dot.svg"));
}
