//! Listings, entered into each machine's original BASIC.

use std::fs;

use tercet::emulator::Source;

use crate::support::data::corpus;
use crate::support::scene::Scene;

const MACHINES: [&str; 3] = ["mtx", "tvc", "vg5000"];

fn load(machine: &str, listing: &str) -> Scene {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("listing.bas");
    fs::write(&path, listing).unwrap();
    Scene::load(Source::Path(&path), Some(&corpus().join("system")), &[("tercet_machine", machine)])
}

/// Lines from 10 up, of about 35 characters. Each three add 1 to S.
fn lines(count: usize) -> String {
    let line = |at: usize| match at % 3 {
        0 => format!("{at}0 REM MOVE THE PLAYER PAST WALL {at}\n"),
        1 => format!("{at}0 LET X={at}: LET Y=X*2-1: LET S=S+1\n"),
        _ => format!("{at}0 IF X>Y+{at} THEN PRINT \"NO WAY OUT\"\n"),
    };
    (1..=count).map(line).collect()
}

#[test]
#[ignore = "needs TERCET_CORPUS: the ROMs of all three machines"]
fn a_listing_of_300_lines_is_running_within_a_second() {
    let listing = format!("1 LET S=0\n{}9000 PRINT \"SUM\";S\n9010 GOTO 9010", lines(300));
    for machine in MACHINES {
        let mut scene = load(machine, &listing);
        scene.run_until(50, |scene| !scene.emulator.is_starting()).await_text("SUM 100");
    }
}

#[test]
#[ignore = "needs TERCET_CORPUS: the ROMs of all three machines"]
fn a_listings_lines_may_come_in_any_order_and_replace_each_other() {
    let listing = "30 PRINT \"C\";\n50 GOTO 50\n20 PRINT \"WRONG\";\n10 PRINT \"A\";\n\
                   40 PRINT \"D\"\n20 PRINT \"B\";\n10 PRINT \"LONGER A\";";
    for machine in MACHINES {
        load(machine, listing).await_text("LONGER ABCD");
    }
}
