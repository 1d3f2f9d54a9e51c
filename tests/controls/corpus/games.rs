//! The corpus's games, with a pad alone.

use std::fs;

use tercet::emulator::Button;

use super::player::Player;
use crate::support::data::corpus;

const MOST_STARTS: usize = 16;

/// The starts of the names of what is no game, of the MTX's disks, and of games that are played by
/// typing or with cards. `plays.txt` has the games among them.
const NO_PLAYER_TO_MOVE: &str = "attr demo romdemo memmap s2. raszter szingorg salut \
    andy_sys games.mfloppy system.img \
    colossal dungeon emerald lords ghostly murder the-zoo citadelle boszorkany chess cyrus bgammon \
    backgammon football.mtx jreb johnny pont-b reversi bridzs jeu-de-tarot tvpoker dominov \
    szinreszint";

fn games() -> Vec<String> {
    let mut games = Vec::new();
    for machine in ["mtx", "tvc", "vg5000"] {
        for entry in fs::read_dir(corpus().join(machine)).unwrap() {
            let name = entry.unwrap().file_name().into_string().unwrap();
            if !NO_PLAYER_TO_MOVE.split(' ').any(|start| name.starts_with(start)) {
                games.push(format!("{machine}/{name}"));
            }
        }
    }
    games.sort();
    games
}

/// Whether opposite directions lead from the present state to different pictures.
fn steers(player: &mut Player) -> bool {
    let state = player.scene.state();
    let mut after = |direction| {
        let pictures = [25, 35].map(|frames| player.hold(&[direction], frames).scene.pixels());
        player.scene.emulator.load_state(&state).unwrap();
        pictures
    };
    after(Button::Left) != after(Button::Right) || after(Button::Up) != after(Button::Down)
}

/// Presses Start every three seconds, until the d-pad has steered after two of the presses.
fn is_played(game: &str, method: &str) -> bool {
    let mut player = Player::new(game, &[("tercet_pad", method)]);
    player.scene.started();
    player.hold(&[], 250);
    (0..MOST_STARTS).filter(|_| steers(player.follow("start"))).nth(1).is_some()
}

fn assert_nine_in_ten_are_played(method: &str) {
    let games = games();
    let failed: Vec<_> = games.iter().filter(|game| !is_played(game, method)).collect();
    println!("{method}: {} of {}, but not {failed:?}", games.len() - failed.len(), games.len());
    assert!(games.len() > 100 && failed.len() * 10 <= games.len());
}

#[test]
#[ignore = "needs TERCET_CORPUS: the original ROMs and the games"]
fn nine_games_in_ten_are_played_with_the_default_options() {
    assert_nine_in_ten_are_played("auto");
}

#[test]
#[ignore = "needs TERCET_CORPUS: the original ROMs and the games"]
fn nine_games_in_ten_are_played_without_the_table() {
    assert_nine_in_ten_are_played("search");
}
