//! Steps that change a tensor where it lies, with the processor's vector instructions. candle's own
//! versions work on one number at a time, and would take longer than all the matrix products together.

use candle_core::{CpuStorage, InplaceOp1, Layout, Result, Tensor, bail};
use rten_simd::{SimdOp, SimdUnaryOp};
use rten_vecmath::{Gelu, Normalize, NormalizeOptions, Softmax, Sum, SumSquareSub};

pub fn add_to_each_row(tensor: &Tensor, bias: &[f32]) -> Result<()> {
    tensor.inplace_op1(&EachRow(|row: &mut [f32]| {
        row.iter_mut().zip(bias).for_each(|(x, b)| *x += b)
    }))
}

pub fn gelu(tensor: &Tensor) -> Result<()> {
    tensor.inplace_op1(&EachRow(|row: &mut [f32]| Gelu {}.map_mut(row)))
}

pub fn softmax_of_each_row(tensor: &Tensor) -> Result<()> {
    tensor.inplace_op1(&EachRow(|row: &mut [f32]| {
        Softmax::new_mut(row).dispatch();
    }))
}

/// Layer normalization: gives each row a mean of 0 and a variance of 1, and then scales and shifts it.
pub fn normalize_each_row(
    tensor: &Tensor,
    scale: &[f32],
    bias: &[f32],
    epsilon: f32,
) -> Result<()> {
    tensor.inplace_op1(&EachRow(|row: &mut [f32]| {
        let mean = Sum::new(row).dispatch() / row.len() as f32;
        let variance = SumSquareSub::new(row, mean).dispatch() / row.len() as f32;
        let options = NormalizeOptions {
            pre_scale_bias: mean,
            scale: (variance + epsilon).sqrt().recip(),
            element_scale: Some(scale),
            element_bias: Some(bias),
            bias: 0.0,
        };
        Normalize::new_mut(row, options).dispatch();
    }))
}

struct EachRow<F>(F);

impl<F: Fn(&mut [f32])> InplaceOp1 for EachRow<F> {
    fn name(&self) -> &'static str {
        "each-row"
    }

    fn cpu_fwd(&self, storage: &mut CpuStorage, layout: &Layout) -> Result<()> {
        let (CpuStorage::F32(numbers), Some((start, end)), Some(&width @ 1..)) =
            (storage, layout.contiguous_offsets(), layout.dims().last())
        else {
            bail!("expected contiguous rows of f32")
        };
        numbers[start..end].chunks_exact_mut(width).for_each(&self.0);
        Ok(())
    }
}
