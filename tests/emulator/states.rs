//! The state's envelope: what is refused, and how it may grow.

use tercet::emulator::StateError;
use tercet::machines::SetupError;

use crate::support::scene::Scene;
use crate::support::specimens::{self, idle_scene};
use crate::support::state::{reseal, sections};

fn scene(id: &str, name: &str, options: &[(&str, &str)]) -> Scene {
    let mut scene = idle_scene(id, &[(name, &specimens::file(name))], options);
    scene.run(3);
    scene
}

/// The error for a state, which must leave the machine as it was.
fn refusal(scene: &mut Scene, state: &[u8]) -> StateError {
    let before = scene.state();
    let error = scene.emulator.load_state(state).unwrap_err();
    assert!(scene.state() == before);
    error
}

#[test]
fn a_tape_or_a_cartridge_on_a_stock_machine_has_the_smallest_class() {
    for (id, name, _) in specimens::files() {
        let is_disk = [".com", ".mfloppy", ".img", ".dsk"].iter().any(|it| name.ends_with(it));
        for firmware in ["auto", "builtin"].into_iter().take(if is_disk { 1 } else { 2 }) {
            if firmware == "builtin" && name.ends_with(".rom") {
                continue;
            }
            let size = scene(id, name, &[("tercet_firmware", firmware)]).emulator.state_size();
            assert!(size <= if is_disk { 2048 << 10 } else { 256 << 10 }, "{name}: {size}");
        }
    }
}

#[test]
fn a_cut_state_is_refused() {
    let mut scene = scene("mtx", "game.mtx", &[]);
    let state = scene.state();
    for length in [0, 5, 11, 35, 36, 77, state.len() / 2, state.len() - 1] {
        assert!(
            matches!(refusal(&mut scene, &state[..length]), StateError::Cut { .. }),
            "{length}"
        );
    }
}

#[test]
fn a_change_to_any_byte_is_noticed() {
    let mut scene = scene("vg5000", "game.k7", &[]);
    let mut state = scene.state();
    for at in (0..64).chain((64..state.len()).step_by(1021)).chain([state.len() - 1]) {
        state[at] ^= 0x10;
        assert!(scene.emulator.load_state(&state).is_err(), "{at}");
        state[at] ^= 0x10;
    }
    assert!(scene.state() == state);
}

#[test]
fn a_state_of_something_else_is_refused_by_its_cause() {
    let mut tape = scene("mtx", "game.mtx", &[]);
    let of = |id, name, options| scene(id, name, options).state();
    assert!(matches!(refusal(&mut tape, &[7; 300]), StateError::Foreign));
    assert!(matches!(refusal(&mut tape, &of("tvc", "game.cas", &[])), StateError::OtherMachine));
    assert!(matches!(refusal(&mut tape, &of("mtx", "game.run", &[])), StateError::OtherTitle));
    let expanded = of("mtx", "game.mtx", &[("tercet_mtx_model", "expanded")]);
    assert!(matches!(refusal(&mut tape, &expanded), StateError::Setup(SetupError::OtherSizeClass)));
    let mut newer = tape.state();
    newer[8] = 2;
    assert!(refusal(&mut tape, &newer).to_string().contains("format 2, from a newer Tercet"));
}

#[test]
fn a_state_whose_rom_is_absent_names_it() {
    let system = specimens::system("tvc");
    let mut host = scene("tvc", "game.cas", &[("tercet_tvc_basic", "2.2")]);
    let roms = specimens::roms(system, &[0x76]);
    let older = roms.iter().filter(|(rom, _)| rom.name.starts_with("tvc12"));
    let older: Vec<_> = older.map(|(rom, bytes)| (*rom, bytes.as_slice())).collect();
    let mut joiner = Scene::new(system, &[("game.cas", &specimens::file("game.cas"))], &older, &[]);
    let message = refusal(&mut joiner, &host.state()).to_string();
    assert!(message.contains("firmware is missing: tvc22"), "{message}");
}

#[test]
fn a_joiner_with_other_options_ends_up_with_the_hosts_machine() {
    let cases: [(_, _, &[_]); 3] = [
        ("mtx", "game.mtx", &[("tercet_mtx_model", "mtx500"), ("tercet_keyboard", "positional")]),
        ("tvc", "game.cas", &[("tercet_tvc_model", "32k"), ("tercet_tvc_basic", "2.2")]),
        ("vg5000", "game.k7", &[("tercet_vg5000_ram", "48k"), ("tercet_tape", "realtime")]),
    ];
    for (id, name, options) in cases {
        let (mut host, mut joiner) = (scene(id, name, options), scene(id, name, &[]));
        let ram = joiner.emulator.machine().ram().as_ptr_range();
        assert!(host.state() != joiner.state());
        joiner.emulator.load_state(&host.state()).unwrap();
        assert!(host.run(5).state() == joiner.run(5).state(), "{name}");
        assert_eq!(joiner.emulator.machine().ram().as_ptr_range(), ram);
    }
}

#[test]
fn the_zeros_that_end_a_large_section_are_left_out_and_come_back() {
    let mut scene = scene("tvc", "game.cas", &[]);
    let empty = scene.state();
    for (at, steps) in [(0, 1), (0x3FFF, 1), (0x4000, 2), (0xFFFF, 4)] {
        scene.emulator.machine().video_ram()[at] = 1;
        let state = scene.state();
        let (_, place) = sections(&state).into_iter().find(|(tag, _)| tag == b"VRAM").unwrap();
        assert_eq!((place.len(), state.len()), (steps * 0x4000, empty.len()));
        for (state, byte) in [(&state, 1), (&empty, 0)] {
            scene.emulator.machine().video_ram()[at] = 2;
            scene.emulator.load_state(state).unwrap();
            assert_eq!(scene.emulator.machine().video_ram()[at], byte);
        }
    }
}

#[test]
fn a_section_that_is_unknown_is_passed_over_and_one_that_is_absent_reads_as_zeros() {
    let mut scene = scene("mtx", "game.mtx", &[]);
    let mut state = scene.state();
    let (_, place) = sections(&state).into_iter().find(|(tag, _)| tag == b"prnt").unwrap();
    assert!(state[place.clone()].iter().any(|&byte| byte != 0));
    state[place.start - 8..][..4].copy_from_slice(b"next");
    reseal(&mut state);
    scene.emulator.load_state(&state).unwrap();
    assert!(scene.state()[place].iter().all(|&byte| byte == 0));
}
