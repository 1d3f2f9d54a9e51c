//! The pad, on titles that it has never seen.

use tercet::emulator::{Button, Output};
use tercet::machines::keyboard::Keys;
use tercet::machines::mtx;

use crate::rig::{progress, running, seen, seen_over, watching};
use crate::support::scene::Scene;

const JOYSTICK: [&str; 5] = ["Up", "Down", "Left", "Right", "Home"];

/// Calls a routine if the key with this name is down.
fn on_key(name: &str, routine: &str) -> String {
    let key = mtx::SYSTEM.keyboard.caps.iter().find(|cap| cap.name == name).unwrap().key.0;
    format!(" ld a,(rows+{})\n bit {},a\n call nz,{routine}\n", key / 8, key % 8)
}

/// A title screen with some text, where one key starts the game and the `others` lead to a page
/// with no way out. The game has a moving picture, five keys, and P to give up.
fn game(text: &str, start: &str, others: &[&str], play: [&str; 5]) -> String {
    let menu: String = others.iter().map(|key| on_key(key, "stray")).collect();
    let moves = ["north", "south", "west", "east", "shoot"];
    let moves: String = play.iter().zip(moves).map(|(key, to)| on_key(key, to)).collect();
    format!(
        "
        ld a,(stage)
        dec a
        jr z,play
        ret p
        ld hl,text
        call print
{menu}{}
        ret
play:
{moves}{}
        call home
        ld hl,x
        ld bc,401h
        otir
        ld hl,shots+1
        inc (hl)
        ret
begin:  ld a,1
        jr enter
stray:  ld a,2
enter:  ld (stage),a
        jp fill
north:  ld hl,y
        dec (hl)
        ret
south:  ld hl,y
        inc (hl)
        ret
west:   ld hl,x
        dec (hl)
        ret
east:   ld hl,x
        inc (hl)
        ret
shoot:  ld hl,shots
        inc (hl)
        ret
text:   db '{text}',0",
        on_key(start, "begin"),
        on_key("P", "stray"),
    )
}

fn press_start(scene: &mut Scene) -> u8 {
    progress(scene.hold(0, &[Button::Start], 1).run(40))[0]
}

fn playing(text: &str, keys: [&str; 5]) -> Scene {
    let mut scene = running(&game(text, "Space", &[], keys), &[]);
    assert_eq!(press_start(&mut scene), 1);
    scene
}

/// The keys that the d-pad and B have come to press.
fn found_keys(scene: &mut Scene) -> [String; 5] {
    scene.hold(0, &[Button::Left], 15);
    let buttons = [Button::Up, Button::Down, Button::Left, Button::Right, Button::B];
    buttons.map(|button| seen(scene.hold(0, &[button], 1)))
}

#[test]
fn start_finds_the_one_key_that_does_anything() {
    for key in ["Home", "Return", "1", "F8", "G"] {
        assert_eq!(press_start(&mut running(&game("", key, &[], JOYSTICK), &[])), 1, "{key}");
    }
}

#[test]
fn start_follows_the_prompt_in_three_languages() {
    for (text, start) in [
        ("S FOR INSTRUCTIONS, G TO PLAY", "G"),
        ("START: 7", "7"),
        ("Nyomd meg a K gombot", "K"),
        ("1 Szabalyok 4 Jatek", "4"),
        ("Tapez 3 avec les manettes", "3"),
        ("Une autre partie (O/N)?", "O"),
    ] {
        let mut scene = running(&game(text, start, &["Space", "S", "1", "N"], JOYSTICK), &[]);
        assert_eq!(press_start(&mut scene), 1, "{text}");
    }
}

#[test]
fn start_reads_text_that_is_only_in_ram() {
    let mut scene = running(&game("", "7", &["1", "5"], JOYSTICK), &[]);
    for (address, &byte) in (0xD000..).zip(b"5 DEMO MODE\0\x017 START GAM\xC5") {
        scene.emulator.machine().poke(address, byte);
    }
    assert_eq!(press_start(&mut scene), 1);
}

#[test]
fn start_holds_fire_for_a_title_that_asks_for_it_and_is_slow_to_look() {
    for (text, stage) in [("PRESS FIRE TO START", 1), ("PLEASE WAIT", 0)] {
        // Some four seconds go by between scans.
        let dawdle = " ld d,10\nslow: ld bc,0E000h\nspin: dec bc\n ld a,b\n or c\n jr nz,spin\n";
        let title = format!("{dawdle} dec d\n jr nz,slow\n{}", game(text, "Home", &[], JOYSTICK));
        let mut scene = running(&title, &[]);
        scene.await_text(text).run(5).hold(0, &[Button::Start], 1);
        assert_eq!(progress(scene.run(450))[0], stage, "{text}");
    }
}

#[test]
fn start_does_not_end_a_game_that_is_being_played() {
    let mut scene = playing("", JOYSTICK);
    assert_eq!([(); 8].map(|()| press_start(&mut scene)), [1; 8]);
}

#[test]
fn the_joystick_acts_in_the_frame_in_which_it_is_pushed() {
    let mut scene = playing("", JOYSTICK);
    assert_eq!(progress(scene.hold(0, &[Button::Right, Button::Up, Button::B], 1)), [1, 1, 255, 1]);
    assert_eq!(seen(scene.hold(1, &[Button::Left, Button::B], 1)), "Space+Z");
}

#[test]
fn the_d_pad_finds_keys_by_where_they_lie() {
    for keys in [
        ["B", "M", "Z", "C", "Space"],
        ["W", "S", "A", "D", "Space"],
        ["Q", "A", "K", "L", "Left Shift"],
        ["Up", "Down", "Left", "Right", "Space"],
    ] {
        let game = game("", "Return", &[], keys).replace(&on_key("P", "stray"), "");
        let mut scene = running(&game, &[]);
        press_start(&mut scene);
        assert_eq!(found_keys(&mut scene), keys);
    }
}

#[test]
fn the_d_pad_takes_the_keys_that_the_title_screen_named() {
    let keys = ["7", "6", "5", "8", "0"];
    for text in ["7 UP 6 DOWN 5 LEFT 8 RIGHT", "FEL:7 LE:6 BALRA:5 JOBBRA:8"] {
        let mut scene = playing(text, keys);
        let version = scene.emulator.button_labels_version();
        assert_eq!(found_keys(&mut scene), keys, "{text}");
        assert_ne!(scene.emulator.button_labels_version(), version);
        assert!(scene.emulator.button_labels().contains(&(0, Button::Left, "5".into())));
    }
}

#[test]
fn the_plain_joystick_makes_no_search() {
    let mut scene = watching(&[("tercet_pad", "joystick")]);
    assert_eq!(seen_over(scene.hold(0, &[Button::Start], 1), 30), ["Return"]);
}

#[test]
fn a_search_leaves_no_trace_in_the_machine() {
    let machine_state = |scene: &mut Scene| {
        let mut bytes = Vec::new();
        scene.emulator.machine().sections(&mut |_, section| bytes.extend_from_slice(section));
        bytes
    };
    let [mut searched, mut left_alone] =
        [(); 2].map(|()| running(&game("", "X", &[], JOYSTICK), &[]));
    searched.hold(0, &[Button::Start], 3);
    (0..3).for_each(|_| left_alone.emulator.machine().run_frame(Keys::NONE, None, true));
    assert!(machine_state(&mut searched) == machine_state(&mut left_alone));
}

#[test]
fn a_state_from_the_middle_of_a_search_goes_on_the_same_elsewhere() {
    let game = game("", "G", &[], ["Q", "A", "K", "L", "Space"]);
    let [mut scene, mut other] = [(); 2].map(|()| running(&game, &[]));
    for (button, frames) in [(Button::Start, 30), (Button::Left, 20)] {
        scene.input.pads[0] = [button].into_iter().collect();
        for _ in 0..frames {
            other.emulator.load_state(&scene.state()).unwrap();
            other.emulator.run_frame(&scene.input, Output::NONE);
            assert!(scene.run(1).state() == other.state());
        }
    }
    assert_ne!(progress(&mut scene)[1], 0);
}
