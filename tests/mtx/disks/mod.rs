//! Disks, their cards, and CP/M.

mod cards;
mod console;
mod content;
mod corpus;
mod cpm;
mod folder;

use tercet::machines::mtx::SYSTEM;
use tercet::media::cpm_disk::{Builder, Format, Name};
use tercet::media::mfloppy::FloppyType;

use crate::support::pasmo::assemble;
use crate::support::scene::Scene;

/// A `.com` file. It has macros to call the BDOS and to show A or HL, and ends by saying "done".
fn com(source: &str) -> Vec<u8> {
    assemble(&format!("{}\n{source}\n jp finish\n", include_str!("frame.asm")))
}

/// What a program printed between its command and "done".
fn output(scene: &mut Scene) -> String {
    let text = scene.await_text("done").text();
    let after_command = text.split_once("A>test").unwrap().1;
    after_command.split_once("done").unwrap().0.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A `.com` file running by itself, with no ROMs at hand.
fn run_com(source: &str, options: &[(&str, &str)]) -> Scene {
    Scene::new(&SYSTEM, &[("test.com", &com(source))], &[], options)
}

fn floppy_type(code: u8) -> FloppyType {
    FloppyType::all().find(|kind| kind.code() == code).unwrap()
}

/// A disk with these files and no system.
fn disk(format: Format, files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut builder = Builder::new(format);
    assert!(files.iter().all(|(name, bytes)| builder.add(Name::from_host(name), bytes)));
    builder.finish()
}

fn floppy(code: u8, files: &[(&str, &[u8])]) -> Vec<u8> {
    let kind = floppy_type(code);
    let mut image = disk(kind.format().unwrap(), files);
    image.resize(kind.geometry().size(), 0xE5);
    image
}

impl Scene {
    fn await_prompt(&mut self) -> &mut Self {
        self.run_until(3000, |scene| scene.emulator.machine().status().at_prompt)
    }

    /// Types a line at the prompt, and waits for the next.
    fn command(&mut self, line: &str) -> &mut Self {
        self.await_prompt().type_text(line).type_text("\n").await_prompt()
    }

    /// The first volume as it now is.
    fn image(&mut self) -> Vec<u8> {
        self.emulator.machine().peripherals().disks.image(0)
    }
}
