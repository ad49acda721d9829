//! Reads tensors, or single rows of one, from a safetensors file.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use candle_core::{DType, Device, Tensor};
use safetensors::tensor::{Metadata, TensorInfo};

pub struct Weights {
    file: File,
    tensors: Metadata,
    /// Where the header ends.
    data_start: u64,
}

impl Weights {
    pub fn open(path: &Path) -> Result<Self> {
        const DAMAGED: &str = "it is cut short, or is no safetensors file";
        let mut file = File::open(path)?;
        let mut length = [0; 8];
        file.read_exact(&mut length).context(DAMAGED)?;
        let header = std::io::BufReader::new((&file).take(u64::from_le_bytes(length)));
        let tensors: Metadata = serde_json::from_reader(header).ok().context(DAMAGED)?;
        let data_start = u64::from_le_bytes(length).saturating_add(8);
        let end = data_start.saturating_add(tensors.data_len() as u64);
        ensure!(file.metadata()?.len() == end, DAMAGED);
        Ok(Self { file, tensors, data_start })
    }

    /// Fails unless the file has this tensor in this shape.
    pub fn find(&self, name: &str, shape: &[usize]) -> Result<&TensorInfo> {
        let found = self.tensors.info(name).or_else(|| self.tensors.info(&format!("bert.{name}")));
        found.filter(|it| it.shape == shape).with_context(|| {
            format!("it has no `{name}` of the size that config.json gives, so it belongs to another model")
        })
    }

    pub fn tensor(&self, name: &str, shape: &[usize]) -> Result<Tensor> {
        self.read(self.find(name, shape)?, 0, shape)
    }

    /// Some rows of a matrix.
    pub fn rows(&self, matrix: &TensorInfo, rows: &[u32]) -> Result<Tensor> {
        let (height, width) = (matrix.shape[0], matrix.shape[1]);
        let row = |&row: &u32| {
            ensure!((row as usize) < height, "the tokenizer gives a token that the model lacks");
            self.read(matrix, row as usize * width, &[width])
        };
        Ok(Tensor::stack(&rows.iter().map(row).collect::<Result<Vec<_>>>()?, 0)?)
    }

    /// The numbers that start after `skipped` others, as 32-bit floats.
    fn read(&self, tensor: &TensorInfo, skipped: usize, shape: &[usize]) -> Result<Tensor> {
        let number = DType::try_from(tensor.dtype)?;
        let start = tensor.data_offsets.0 + skipped * number.size_in_bytes();
        let mut bytes = vec![0; shape.iter().product::<usize>() * number.size_in_bytes()];
        (&self.file).seek(SeekFrom::Start(self.data_start + start as u64))?;
        (&self.file).read_exact(&mut bytes)?;
        Ok(Tensor::from_raw_buffer(&bytes, number, shape, &Device::Cpu)?.to_dtype(DType::F32)?)
    }
}
