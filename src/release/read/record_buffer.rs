//! Checked records wait here for their transaction: in memory when few, else in a temporary file.
//! What is stored is then exactly what was checked, even if the source changes meanwhile.

use std::cell::RefCell;
use std::io::{self, BufReader, BufWriter, Read, Seek, Write};

use tempfile::SpooledTempFile;

const IN_MEMORY: usize = 8 << 20;

pub struct RecordBuffer {
    file: RefCell<BufWriter<SpooledTempFile>>,
    count: u64,
    /// The first failure to write. Checking goes on, and `finish` reports it.
    failure: Option<io::Error>,
}

impl RecordBuffer {
    pub fn new() -> Self {
        let folder = crate::util::scratch::place().unwrap_or_else(|_| std::env::temp_dir());
        let file = BufWriter::with_capacity(1 << 16, SpooledTempFile::new_in(IN_MEMORY, folder));
        Self { file: file.into(), count: 0, failure: None }
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn push(&mut self, entry: &[u8]) {
        self.count += 1;
        if self.failure.is_none() {
            let (file, length) = (self.file.get_mut(), (entry.len() as u64).to_le_bytes());
            self.failure = file.write_all(&length).and_then(|()| file.write_all(entry)).err();
        }
    }

    pub fn finish(&mut self) -> io::Result<()> {
        self.failure.take().map_or_else(|| self.file.get_mut().flush(), Err)
    }

    pub fn each(&self, visit: &mut dyn FnMut(&[u8]) -> anyhow::Result<()>) -> anyhow::Result<()> {
        let mut file = self.file.try_borrow_mut()?;
        file.rewind()?;
        let mut reader = BufReader::with_capacity(1 << 16, file.get_mut());
        let (mut length, mut entry) = ([0; 8], Vec::new());
        for _ in 0..self.count {
            reader.read_exact(&mut length)?;
            entry.resize(u64::from_le_bytes(length) as usize, 0);
            reader.read_exact(&mut entry)?;
            visit(&entry)?;
        }
        Ok(())
    }
}
