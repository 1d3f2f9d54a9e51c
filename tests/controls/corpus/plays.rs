//! The games that mashing Start does not show to work, played with a pad to their first move.

use super::player::Player;

/// Makes the move, and says what is wrong if it has not had its effect.
fn fault(player: &mut Player, first_move: &str, proof: &str) -> Option<String> {
    let (state, text, began) = (player.scene.state(), player.scene.text(), player.frames);
    let frames = player.follow(first_move).frames - began;
    let Some(other_move) = proof.strip_prefix("not ") else {
        let after = player.scene.text();
        let is_brought = !text.contains(proof) && after.contains(proof);
        return (!is_brought).then(|| format!("no new \"{proof}\" in\n{after}"));
    };
    let picture = player.scene.pixels();
    player.scene.emulator.load_state(&state).unwrap();
    player.frames = 0;
    let rest = frames - player.follow(other_move).frames;
    if rest > 0 {
        player.hold(&[], rest);
    }
    (player.scene.pixels() == picture).then(|| format!("the same picture as for {other_move}"))
}

#[test]
#[ignore = "needs TERCET_CORPUS: the original ROMs and the games"]
fn each_takes_a_first_move_from_the_pad_or_the_on_screen_keyboard() {
    let table = include_str!("plays.txt").replace("\n ", " ");
    let rows = table.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let play = |row: &str| {
        let fields: Vec<_> = row.split('|').map(str::trim).collect();
        let [game, lead, first_move, proof] = fields.try_into().unwrap();
        let mut player = Player::new(game.split(' ').next().unwrap(), &[]);
        fault(player.follow(lead), first_move, proof).map(|fault| format!("{game}: {fault}"))
    };
    let faults: Vec<_> = rows.filter_map(play).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
