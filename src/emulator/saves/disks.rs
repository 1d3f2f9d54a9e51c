//! Written disks and cards. Each is saved whole, in its own format, beside no file of the user's.

use std::collections::VecDeque;

use super::folder::{SUPERSEDED, SaveError, SaveFolder, harmless};
use crate::machines::peripherals::{Disks, DisksState, Layer, MOST_VOLUMES};

/// More frames than run-ahead or netplay go back.
const REMEMBERED_HISTORIES: usize = 256;

struct SavedDisk {
    /// The history of the volume as it was last saved or resumed.
    saved: u32,
    /// The checksum of the file then, if there was one.
    file_checksum: Option<u32>,
    /// Recent histories that follow on from the saved one.
    since: VecDeque<u32>,
    /// A state has been loaded that may lack some of what was saved.
    is_undone: bool,
    /// The top layer that is known to be in the save folder.
    kept_base: Option<u32>,
}

#[derive(Default)]
pub struct SavedDisks(Vec<SavedDisk>);

impl SavedDisks {
    pub fn resume(&mut self, folder: &SaveFolder, disks: &mut Disks, notices: &mut Vec<String>) {
        for volume in self.0.len()..disks.count() {
            let name = image_name(disks, volume);
            let mut file_checksum = None;
            match folder.read(&name) {
                Ok(None) => {}
                Ok(Some(image)) if image.len() == disks.original(volume).0.bytes.len() => {
                    disks.resume(volume, &image);
                    file_checksum = Some(crc32fast::hash(&image));
                }
                _ => notices.push(format!(
                    "{name} in the save folder is unreadable or of the wrong size, so the disk \
                     starts unwritten"
                )),
            }
            let (saved, since) = (disks.history(volume), VecDeque::new());
            self.0.push(SavedDisk {
                saved,
                file_checksum,
                since,
                is_undone: false,
                kept_base: None,
            });
        }
    }

    /// Notes where a frame has brought each volume.
    pub fn follow(&mut self, disks: &Disks) {
        for (volume, disk) in self.0.iter_mut().enumerate() {
            let history = disks.history(volume);
            if *disk.since.back().unwrap_or(&disk.saved) != history {
                disk.since.push_back(history);
                disk.since.drain(..disk.since.len().saturating_sub(REMEMBERED_HISTORIES));
            }
        }
    }

    /// Says whether the state has taken a volume off the course that it was on.
    pub fn state_loaded(&mut self, disks: &Disks) -> bool {
        let mut has_jumped = false;
        for (volume, disk) in self.0.iter_mut().enumerate() {
            let history = disks.history(volume);
            if history != disk.saved && !disk.since.contains(&history) {
                (disk.is_undone, has_jumped) = (true, true);
            }
        }
        has_jumped
    }

    pub fn write(
        &mut self,
        folder: &SaveFolder,
        disks: &Disks,
        notices: &mut Vec<String>,
    ) -> Result<(), SaveError> {
        for (volume, disk) in self.0.iter_mut().enumerate() {
            write_layers(folder, disks, volume, &mut disk.kept_base)?;
            if disk.saved == disks.history(volume) {
                continue;
            }
            let (name, image) = (image_name(disks, volume), disks.image(volume));
            let old = folder.read(&name)?;
            let is_needed = old.is_some() || !disks.is_unwritten(volume);
            // A file that is not the one last seen was written by someone else.
            let is_foreign = |old: &[u8]| Some(crc32fast::hash(old)) != disk.file_checksum;
            if let Some(old) = old.filter(|it| *it != image && (disk.is_undone || is_foreign(it))) {
                folder.keep_superseded(&name, &old)?;
                notices.push(format!("The replaced {name} is kept in the folder {SUPERSEDED}"));
            }
            if is_needed {
                folder.write(&name, &image)?;
                log::info!("Saved {name}");
            }
            disk.saved = disks.history(volume);
            disk.file_checksum = Some(crc32fast::hash(&image));
            disk.since.clear();
            disk.is_undone = false;
        }
        Ok(())
    }
}

/// Keeps the layers under a volume, which any state made from now on will name.
fn write_layers(
    folder: &SaveFolder,
    disks: &Disks,
    volume: usize,
    kept_base: &mut Option<u32>,
) -> Result<(), SaveError> {
    let base = disks.layers(volume).next().map(|(checksum, _)| checksum);
    if base != *kept_base {
        let folder = folder.superseded();
        for (checksum, layer) in disks.layers(volume) {
            if !folder.has(&layer_name(checksum)) {
                folder.write(&layer_name(checksum), &layer.to_bytes())?;
            }
        }
        *kept_base = base;
    }
    Ok(())
}

pub fn fetch_bases(
    folder: &SaveFolder,
    disks: &mut Disks,
    state: &DisksState,
) -> Result<(), String> {
    for volume in (0..MOST_VOLUMES).filter(|&volume| state.has(volume)) {
        if volume >= disks.count() {
            return Err(format!("disk {} of its list; add that disk first", volume + 1));
        }
        while let Some(checksum) = disks.missing_layer(volume, state.base(volume)) {
            let name = layer_name(checksum);
            let bytes = folder.superseded().read(&name).ok().flatten();
            let layer = bytes.and_then(|bytes| Layer::from_bytes(&bytes));
            let is_new =
                |layer: &Layer| layer.checksum() == checksum && !disks.has_layer(volume, checksum);
            let Some(layer) = layer.filter(is_new) else {
                let original = if disks.is_folder(volume) {
                    "the files that were then beside the program".to_owned()
                } else {
                    format!("another copy of {}", disks.original(volume).0.name)
                };
                return Err(format!("{original}, or {SUPERSEDED}/{name} in the save folder"));
            };
            disks.add_layer(volume, layer);
        }
    }
    Ok(())
}

/// The original's checksum tells disks of one name apart, and keeps the name from being its own.
fn image_name(disks: &Disks, volume: usize) -> String {
    let (file, checksum) = disks.original(volume);
    format!("{}.{checksum:08x}.{}", harmless(file.stem()), harmless(&file.extension()))
}

fn layer_name(checksum: u32) -> String {
    format!("{checksum:08x}.layer")
}
