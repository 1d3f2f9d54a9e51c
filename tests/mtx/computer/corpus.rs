//! Memotech's ROMs and real programs.

use std::fs;

use tercet::emulator::{Button, Source};
use tercet::machines::keyboard::HostKey;
use tercet::machines::mtx::SYSTEM;

use super::{Options, pitch, ram};
use crate::support::data::corpus;
use crate::support::scene::Scene;

const LSTPG: usize = 0xFA7A;
const CLOCK: usize = 0xFD57;

fn basic(options: Options) -> Scene {
    let options = [options, &[("tercet_machine", "mtx")]].concat();
    let mut scene = Scene::from_corpus("", &options);
    scene.started().await_text("Ready");
    scene
}

fn enter(scene: &mut Scene, lines: &[&str]) {
    for line in lines {
        scene.emulator.machine().enter_line(line).unwrap();
        scene.run_until(2000, |scene| scene.emulator.machine().status().at_prompt);
    }
}

/// A file of the test's own, with the original ROMs.
fn load(name: &str, bytes: &[u8], options: Options) -> Scene {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    Scene::load(Source::Path(&path), Some(&corpus().join("system")), options)
}

/// Whether a picture has more in it than a blank screen or an error message has.
fn is_detailed(pixels: &[u32]) -> bool {
    pixels.windows(2).filter(|pair| pair[0] != pair[1]).count() > 1000
}

fn corpus_file(name: &str) -> Vec<u8> {
    fs::read(corpus().join(name)).unwrap()
}

#[test]
#[ignore = "needs TERCET_CORPUS: the MTX's ROMs"]
fn the_os_finds_each_models_ram() {
    let last_page = |model, size| {
        ram(&mut basic(&[("tercet_mtx_model", model), ("tercet_mtx_expansion", size)]))[LSTPG]
    };
    assert_eq!(["mtx500", "mtx512", "s2"].map(|model| last_page(model, "")), [0, 1, 4]);
    let sizes = ["96k", "128k", "192k", "256k", "512k", "576k", "784k"];
    assert_eq!(sizes.map(|size| last_page("expanded", size)), [2, 3, 5, 7, 15, 15, 15]);
}

#[test]
#[ignore = "needs TERCET_CORPUS: the MTX's ROMs"]
fn every_character_that_a_country_can_type_arrives_as_itself() {
    for (country, least) in [("english", 94), ("french", 90), ("german", 90), ("swedish", 90)] {
        let mut scene = basic(&[("tercet_mtx_country", country)]);
        let machine = scene.emulator.machine();
        let typed: String = ('!'..='~').filter(|&it| machine.chord(it).is_some()).collect();
        assert!(typed.len() >= least, "{country}: {typed}");
        scene.type_text(&typed);
        let edit_screen = &scene.emulator.machine().video_ram()[0x1C00 + 19 * 40..][..160];
        let seen: Vec<u8> = edit_screen.iter().copied().filter(u8::is_ascii_graphic).collect();
        assert_eq!(String::from_utf8(seen).unwrap(), typed, "{country}");
    }
}

#[test]
#[ignore = "needs TERCET_CORPUS: the MTX's ROMs"]
fn basic_keeps_pitch_and_time() {
    let mut scene = basic(&[]);
    // The manual's figure: 4 MHz / 32 / n.
    enter(&mut scene, &["SOUND 0,284,15"]);
    assert!((pitch(&scene.run(20).listen(50)) - 440.14).abs() < 0.1);
    enter(&mut scene, &["CLOCK \"000000\""]);
    let shows = |scene: &mut Scene, time: &[u8]| ram(scene)[CLOCK..].starts_with(time);
    scene.run_until(200, |scene| shows(scene, b"000002"));
    // A minute is 2995.2 frames.
    assert!(shows(scene.run(2994), b"000101") && shows(scene.run(2), b"000102"));
}

#[test]
#[ignore = "needs TERCET_CORPUS: the MTX's ROMs"]
fn a_program_is_printed_saved_verified_and_loaded_again() {
    let mut scene = basic(&[]);
    enter(&mut scene, &["10 PRINT \"Six sevens:\";6*7", "LPRINT \"Hello\"", "LLIST"]);
    let paper = scene.emulator.machine().peripherals().printer.paper().to_vec();
    assert!(paper.starts_with(b"Hello\r\n10 PRINT \"Six sevens:\";6*7"), "{paper:?}");
    enter(&mut scene, &["SAVE \"SEVENS\"", "VERIFY \"SEVENS\""]);
    assert!(scene.text().contains("VERIFYING") && scene.text().contains("Ready"));
    enter(&mut scene, &["NEW", "LOAD \"SEVENS\"", "RUN"]);
    scene.await_text("Six sevens: 42");

    let files = scene.run(200).saved_files();
    let (_, tape) = files.iter().find(|(name, _)| name.ends_with("SEVENS.mtx")).unwrap();
    for speed in ["instant", "realtime"] {
        load("sevens.mtx", tape, &[("tercet_tape", speed)]).await_text("Six sevens: 42");
    }
}

#[test]
#[ignore = "needs TERCET_CORPUS: the MTX's ROMs"]
fn a_listing_runs_or_stops_at_its_faulty_line() {
    let options = [("tercet_machine", "mtx")];
    let good = "10 let s=0\n20 for i=1 to 10: let s=s+i: next i\n30 vs 4: cls: print \"Sum\";s\n40 goto 40";
    load("sum.bas", good.as_bytes(), &options).await_text("Sum 55");
    let mut scene = load("bad.bas", b"10 PRINT 1\n20 PRONT 2\n30 PRINT 3", &options);
    assert!(scene.started().emulator.machine().status().line_rejected);
    assert!(scene.text().contains("Mistake"), "{}", scene.text());
}

#[test]
#[ignore = "needs TERCET_CORPUS: MTX titles"]
fn the_pac_man_that_has_no_reti_starts_from_the_pad() {
    let mut scene = Scene::from_corpus("mtx/pm80ff.run", &[]);
    let maze = scene.run(300).tap(Button::Start).run(400).pixels();
    assert!(is_detailed(&maze) && scene.run(10).pixels() != maze);
}

#[test]
#[ignore = "needs TERCET_CORPUS: MTX titles"]
fn titles_that_need_care_reach_their_first_screens() {
    for (title, text) in [
        ("cobra.mtx", "PRESS ANY KEY TO PLAY"),
        ("colossal.mtx", "What now?"),
        ("target.bas", "HALL OF FAME"),
        ("the-zoo.bas", "By Brian Rogers"),
    ] {
        Scene::from_corpus(&format!("mtx/{title}"), &[]).await_text(text);
    }
    for title in ["agrovata.mtx", "goldmine.mtx", "jet.mtx"] {
        let mut scene = Scene::from_corpus(&format!("mtx/{title}"), &[]);
        assert!(is_detailed(&scene.run(400).pixels()), "{title}");
        assert!(!scene.emulator.machine().status().at_prompt, "{title}");
    }
    // Its second file asks for a language, in a bitmap, and then shows more.
    let mut snooker = Scene::from_corpus("mtx/snooker.mtx", &[]);
    assert!(is_detailed(&snooker.run(200).type_text("2").run(400).pixels()));
}

#[test]
#[ignore = "needs TERCET_CORPUS: MTX titles"]
fn a_tape_in_several_parts_loads_from_its_signal() {
    let mut scene = Scene::from_corpus("mtx/colossal.mtx", &[("tercet_tape", "realtime")]);
    assert!(!scene.run(5000).text().contains("Colossal Adventure, the"));
    scene.run_until(5000, |scene| scene.text().contains("What now?"));
}

#[test]
#[ignore = "needs TERCET_CORPUS: the Pascal ROMs"]
fn pascal_compiles_and_runs_a_program() {
    let rom = corpus().join("system/tercet/pascal0.rom");
    let tape = corpus().join("mtx/toado.mtx");
    let rompak = SYSTEM.subsystems.iter().find(|it| it.ident == "mtx_rompak").unwrap();
    let source = Source::Subsystem(&SYSTEM, rompak, &[Some(&rom), Some(&tape)]);
    let mut scene = Scene::load(source, Some(&corpus().join("system")), &[]);
    scene.await_text("Table?").type_text("\n").press(&[HostKey::Insert]).await_text("Insert");
    scene.type_text("PROGRAM P;BEGIN WRITELN(123*45) END.\n").press(&[HostKey::Escape]);
    scene.type_text("C").await_text("Run?").type_text("Y").await_text("5535");
}

#[test]
#[ignore = "needs TERCET_CORPUS: the Pascal ROMs"]
fn the_later_part_of_a_known_rom_is_found_in_the_system_folder() {
    load("compiler.bin", &corpus_file("system/tercet/pascal0.rom"), &[]).await_text("Table?");
}

#[test]
#[ignore = "needs TERCET_CORPUS: the MTX's ROMs and two games"]
fn the_os_finds_a_magrom_and_its_games_load() {
    let [nemo, phaid] = ["mtx/nemo.run", "mtx/phaid.run"].map(corpus_file);
    let image = super::cartridges::magrom([(13, &nemo), (200, &phaid)]);
    let picture = |key| load("games.bin", &image, &[]).started().type_text(key).run(300).pixels();
    let [first, second] = ["1", "3"].map(picture);
    assert!(first != second && is_detailed(&first) && is_detailed(&second));
}
