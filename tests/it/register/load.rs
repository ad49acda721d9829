//! No kind of work holds up another, and none needs memory in proportion to the register.

use std::io::{Read, Write};
use std::process::Stdio;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use base64::prelude::{BASE64_STANDARD, Engine};

use super::town::*;
use crate::support::*;

fn with_places(id: &str, count: usize) -> Value {
    let place = |at| json!({"name": format!("Mill Street {at}"), "latitude": 50, "longitude": 4});
    let mut disclosure = disclosure(id, "Cameras");
    disclosure["places"] = (0..count).map(place).collect();
    disclosure
}

#[test]
fn staff_and_cached_pages_are_served_while_visitors_are_turned_away() {
    let mut town = Town::new();
    town.server = town.site.serve(&["--register", REGISTER, "--db-threads", "1"]);
    town.publish(&with_places("cameras", 2000));
    town.publish(&disclosure("gate", "Gate"));
    let paths = ["/register/gate", "/register/gate.html"];
    let statuses = || paths.map(|path| town.server.get(path).status);
    assert_eq!(statuses(), [302, 200]);

    let (visits, refusals, is_over) =
        (AtomicUsize::new(0), AtomicUsize::new(0), AtomicBool::new(false));
    let visit = || {
        while !is_over.load(Ordering::Relaxed) {
            let path =
                format!("/register/cameras.html?n={}", visits.fetch_add(1, Ordering::Relaxed));
            refusals.fetch_add((town.server.get(&path).status == 503).into(), Ordering::Relaxed);
        }
    };
    let mut answers = Vec::new();
    std::thread::scope(|threads| {
        (0..150).for_each(|_| drop(threads.spawn(visit)));
        while refusals.load(Ordering::Relaxed) < 150 && visits.load(Ordering::Relaxed) < 20_000 {
            let save = town.call("PUT", &format!("/drafts/d{}", answers.len()), "", &json!({}));
            answers.push((save.status, statuses()));
        }
        is_over.store(true, Ordering::Relaxed);
    });
    assert!(refusals.into_inner() >= 150, "the visitors never filled their queue");
    assert!(answers.iter().all(|answer| *answer == (200, [302, 200])), "{answers:?}");
}

#[test]
fn a_download_that_has_begun_is_whole_whatever_happens_to_the_register() {
    let town = Town::new();
    for id in ["a", "b", "c"] {
        town.publish(&with_places(id, 2000));
    }
    let whole = town.server.get("/api/register/places.geojson");
    assert_eq!(whole.json()["features"].as_array().unwrap().len(), 6000);
    assert_eq!(whole.header("content-length"), whole.body.len().to_string());

    let begin = |_| {
        let mut stream = town.server.connect();
        write!(stream, "GET /api/register/places.geojson HTTP/1.0\r\n\r\n").unwrap();
        stream.read_exact(&mut [0]).unwrap();
        stream
    };
    let clients: Vec<_> = (0..40).map(begin).collect();
    town.site.register(0, &["erase", "b", "--force"]);
    for client in clients {
        assert!(std::io::read_to_string(client).unwrap().ends_with(&whole.body));
    }
    let after = town.server.json("/api/register/places.geojson");
    assert_eq!(after["features"].as_array().unwrap().len(), 4000);
}

#[test]
fn a_sheet_is_read_while_a_save_has_the_writers_turn() {
    let town = Town::new();
    let lock = town.site.open_register();
    lock.execute_batch("BEGIN IMMEDIATE").unwrap();
    std::thread::scope(|threads| {
        let save = threads.spawn(|| town.call("PUT", "/drafts/gate", "", &json!({})).status);
        let file = BASE64_STANDARD.encode("Name,Office\nGate,Parks\n");
        for _ in 0..20 {
            assert_eq!(
                town.ok("POST", "/import", "", &json!({"file": file, "dry_run": true}))["rows"],
                1
            );
            town.call("POST", "/import", "", &json!({"file": "UEsDBA=="}))
                .refused(400, "bad_request");
        }
        assert!(!save.is_finished());
        lock.execute_batch("ROLLBACK").unwrap();
        assert_eq!(save.join().unwrap(), 200);
    });
}

#[test]
#[cfg(target_os = "linux")]
fn render_does_not_hold_the_site_in_memory() {
    let town = Town::new();
    for at in 0..20 {
        let mut large = disclosure(&format!("d{at}"), "Gate");
        large["description"] = en(&"&".repeat(20_000));
        town.publish(&large);
    }
    let peak_and_size = |locales: Value, folder: &str| {
        town.set(json!({"locales": locales}));
        let arguments = ["register", "render", "--out", folder, "--register", REGISTER];
        let mut render = town
            .site
            .command(&arguments)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut kilobytes = 0_usize;
        eventually(|| {
            let status = std::fs::read_to_string(format!("/proc/{}/status", render.id())).unwrap();
            let peak =
                status.split("VmHWM:").nth(1).and_then(|rest| rest.split_whitespace().next());
            kilobytes = peak.map_or(kilobytes, |peak| peak.parse().unwrap());
            render.try_wait().unwrap().is_some()
        });
        assert!(render.wait().unwrap().success());
        (kilobytes * 1024, town.site.all_text_in(folder).len())
    };
    let (low, small) = peak_and_size(json!(["en"]), "small");
    let many: Vec<_> = "en fr es pt de nl it pl sv da fi cs el hu ro tr".split(' ').collect();
    let (high, large) = peak_and_size(json!(many), "large");
    assert!(large - small > 30 << 20, "{small} and {large} bytes");
    assert!(high.saturating_sub(low) < (large - small) / 2, "{low} and {high} bytes at peak");
}
