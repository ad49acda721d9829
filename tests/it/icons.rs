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

/// The dark icon of each symbol after its outline, and what the import said.
fn dark_icons(symbols: &[&str]) -> (Vec<String>, String) {
    let mut fixture = Fixture::numbered("t@2026-01-01", symbols.len(), "x");
    for (n, svg) in symbols.iter().enumerate() {
        fixture.symbols.insert(format!("s{n}"), svg.to_string());
        fixture.elements[n]["symbol_id"] = format!("s{n}").into();
    }
    let site = Site::new();
    fixture.write(&site, "t");
    site.ok(&["import", "t"]);
    let said = site.ok(&["check", "t"]).said;
    let server = site.serve(&[]);
    let icon = |n| {
        let icon =
            server.get(&format!("/api/v2/schemas/t@latest/elements/e{n}/icon.dark.svg")).body;
        roxmltree::Document::parse(&icon).unwrap();
        icon.split_once("/>").unwrap().1.replace('"', "'")
    };
    ((0..symbols.len()).map(icon).collect(), said)
}

#[test]
fn symbols_from_drawing_tools_are_fitted_and_take_the_variants_colour() {
    let cases = [
        (
            "<svg viewBox='0,-960,960,960' fill='#5f6368'><path d='M0 0'/></svg>",
            "<svg x='8' y='8' width='20' height='20' viewBox='0 -960 960 960'><g fill='currentColor'><path d='M0 0'></path></g></svg>",
        ),
        (
            "<svg width='1in' height='48'><rect/></svg>",
            "y='13' width='20' height='10' viewBox='0 0 96 48'><g fill='currentColor'>",
        ),
        (
            "<svg viewBox='0 0 36 36'><style>/* c */path,.a{fill:none;stroke:#231f20}</style><path/><rect class='a' style='stroke:rgb(0,0,0)'/></svg>",
            "<g color='#FFF'><path fill='none' stroke='currentColor'></path><rect fill='none' stroke='currentColor'></rect></g>",
        ),
        (
            "<svg viewBox='0 0 36 36' style='width:1em;fill:none;stroke:currentColor' stroke-dasharray='2 2' opacity='.9'><path/></svg>",
            "<g color='#FFF' stroke-dasharray='2 2' opacity='.9' fill='none' stroke='currentColor'><path/></g>",
        ),
        (
            "<svg viewBox='0 0 36 36'><mask id='m'><rect fill='white'/><circle/></mask><path mask='url(#m)'/><rect fill='red' fill-opacity='0'/></svg>",
            "fill='currentColor'><mask id='m' fill='black' stroke='none' color='black'><rect fill='white'>",
        ),
        (
            "<svg viewBox='0 0 36 36' color='teal' fill='none'><symbol id='s'><line stroke='currentColor'/></symbol><use href='#s'/></svg>",
            "<g color='#FFF'><g color='currentColor' fill='none'>",
        ),
        (
            r"<svg viewBox='0 0 36 36' xmlns:i='urn:editor' i:onion='1' data-name='a\b'><i:effect only_selected='false' file='C:\url(a)'/><path/></svg>",
            "<g color='#FFF' fill='currentColor'><path></path></g>",
        ),
    ];
    let (icons, said) = dark_icons(&cases.map(|(symbol, _)| symbol));
    assert!(!said.contains("warning:"), "{said}");
    for (icon, (_, expected)) in icons.iter().zip(cases) {
        assert!(icon.contains(expected), "{icon}");
    }
}

#[test]
fn what_cannot_be_drawn_right_is_kept_with_a_warning() {
    let on_grid = |content: &str| format!("<svg viewBox='0 0 36 36'>{content}</svg>");
    let doubling: String = (0..60)
        .map(|n| format!("<g id='g{n}'>{}</g>", format!("<use href='#g{}'/>", n + 1).repeat(2)))
        .collect();
    let backtracking = format!(
        "<style>a {}{{fill:red}}</style>{}<path/>{}",
        "g ".repeat(25),
        "<g>".repeat(60),
        "</g>".repeat(60)
    );
    let cases = [
        (on_grid("<path fill='red'/><path/>"), "several colours"),
        (on_grid("<path fill='url(#g)'/>"), "a gradient"),
        (on_grid("<path fill='none'/>"), "draws nothing"),
        (on_grid("<text>A</text>"), "has text"),
        (on_grid("<style>path:not(.a){fill:red}</style><path/>"), "not applied"),
        (on_grid(&backtracking), "not applied"),
        (on_grid(&doubling), "several colours"),
        ("<svg viewBox='0 0 0 0'><path/></svg>".into(), "no usable viewBox"),
    ];
    let (icons, said) = dark_icons(&cases.each_ref().map(|(symbol, _)| symbol.as_str()));
    assert!(icons[0].contains("<g color='#FFF'><path fill='red'/><path/></g>"));
    for (n, (_, expected)) in cases.iter().enumerate() {
        assert!(
            said.lines().any(|it| it.contains(&format!("/s{n}.svg")) && it.contains(expected)),
            "{n}: {said}"
        );
    }
}

#[test]
fn the_default_variant_has_a_dark_twin_like_any_other() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let icon =
        |name| server.get(&format!("/api/v2/schemas/demo@stable/elements/camera/icon.{name}.svg"));
    assert_eq!((icon("default.dark").status, icon("default.dark").body), (200, icon("dark").body));
    icon("dark.dark").refused(404, "not_found");
}

#[test]
fn an_import_sums_up_how_symbols_are_drawn_and_check_tells_it_all() {
    let site = Site::new();
    Fixture::new("t@2026-01-01", vec![element("a", "A", "…")]).write(&site, "t");
    for name in ["one", "two"] {
        let symbol = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 36 36"><path fill="red"/><path/></svg>"#;
        site.write(&format!("t/symbols/{name}.svg"), symbol);
    }
    let said = site.ok(&["import", "t"]).says(&["2 symbols", "one.svg, two.svg", "check"]).said;
    assert_eq!(said.matches("warning").count(), 1, "{said}");
    assert_eq!(site.ok(&["check", "t"]).said.matches("several colours").count(), 2);
}
