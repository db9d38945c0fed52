//! Vertices that are set aside in a temporary file, so that memory does not grow with the input.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Mutex, PoisonError};

use super::failure::Cause;
use crate::api::vertices::Vertex;

/// How many bytes of a list go to the file at once.
const BLOCK: usize = 1 << 14;
/// How many bytes of blocks stay in memory, so that a small input needs no file.
const HELD: usize = 4 << 20;

/// The store that many lists share.
#[derive(Default)]
pub(super) struct Spool {
    file: Option<Mutex<File>>,
    file_len: u64,
    held: usize,
}

/// Runs of vertices in the order they were added, each with a number of the caller's.
#[derive(Default)]
pub(super) struct List {
    blocks: Vec<Block>,
    tail: Vec<u8>,
}

enum Block {
    Held(Box<[u8]>),
    Stored { offset: u64, len: usize },
}

impl Spool {
    pub fn add<V: Vertex<f64>>(&mut self, list: &mut List, number: usize, vertices: &[V]) {
        // Runs of a bounded length keep the blocks short.
        for run in vertices.chunks(4 * BLOCK / size_of::<V>()) {
            list.tail.extend_from_slice(
                [number, run.len()].map(|it| (it as u32).to_ne_bytes()).as_flattened(),
            );
            let start = list.tail.len();
            list.tail.resize(start + size_of_val(run), 0);
            for (bytes, vertex) in list.tail[start..].chunks_exact_mut(size_of::<V>()).zip(run) {
                for (bytes, value) in bytes.as_chunks_mut().0.iter_mut().zip(vertex.wide::<3>()) {
                    *bytes = value.to_ne_bytes();
                }
            }
            if list.tail.len() >= BLOCK - 1024 {
                list.blocks.push(self.store(&list.tail));
                list.tail.clear();
            }
        }
    }

    /// Where no temporary file can be written, memory takes its place.
    fn store(&mut self, bytes: &[u8]) -> Block {
        let (offset, len) = (self.file_len, bytes.len());
        if self.held + len > HELD && self.append(bytes).is_ok() {
            self.file_len += len as u64;
            return Block::Stored { offset, len };
        }
        self.held += len;
        Block::Held(bytes.into())
    }

    fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(Mutex::new(tempfile::tempfile()?)),
        };
        let file = file.get_mut().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(self.file_len))?;
        file.write_all(bytes)
    }

    /// Shows `each` the runs of a list with their numbers. A long run comes in pieces.
    pub fn replay<V: Vertex<f64>>(
        &self,
        list: &List,
        mut each: impl FnMut(usize, &[V]),
    ) -> Result<(), Cause> {
        let (mut buffer, mut run) = (Vec::new(), Vec::new());
        let mut decode = |mut bytes: &[u8]| {
            while let ([number, count, ..], _) = bytes.as_chunks::<4>() {
                let [number, count] = [number, count].map(|&it| u32::from_ne_bytes(it) as usize);
                let (own, rest) = bytes[8..].split_at(count * size_of::<V>());
                run.clear();
                run.extend(own.chunks_exact(size_of::<V>()).map(|vertex| {
                    let values = vertex.as_chunks::<8>().0;
                    V::narrow(
                        &[0, 1, 2]
                            .map(|axis| values.get(axis).map_or(0.0, |&it| f64::from_ne_bytes(it))),
                    )
                }));
                each(number, &run);
                bytes = rest;
            }
        };
        for block in &list.blocks {
            match *block {
                Block::Held(ref bytes) => decode(bytes),
                Block::Stored { offset, len } => {
                    buffer.resize(len, 0);
                    self.load(offset, &mut buffer)
                        .map_err(|error| Cause::TemporaryFile(error.to_string()))?;
                    decode(&buffer);
                }
            }
        }
        decode(&list.tail);
        Ok(())
    }

    fn load(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        let file = self.file.as_ref().ok_or(io::ErrorKind::NotFound)?;
        let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(offset))?;
        file.read_exact(buffer)
    }
}
