//! The BERT encoder, on candle's tensors. The one in candle-transformers gives the same numbers, but
//! takes over three times as long on a CPU, and holds the whole table of tokens in memory.

use anyhow::{Result, ensure};
use candle_core::Tensor;
use safetensors::tensor::TensorInfo;
use serde::Deserialize;

use super::in_place;
use super::weights::Weights;

/// The part of config.json that matters here.
#[derive(Deserialize)]
pub struct Config {
    pub vocab_size: usize,
    pub max_position_embeddings: usize,
    type_vocab_size: usize,
    hidden_size: usize,
    intermediate_size: usize,
    num_hidden_layers: usize,
    num_attention_heads: usize,
    hidden_act: String,
    layer_norm_eps: f32,
    position_embedding_type: Option<String>,
}

pub struct Bert {
    /// The table of tokens is four fifths of a multilingual model, and a text needs only a few of
    /// its rows. So it stays in the file.
    weights: Weights,
    tokens: TensorInfo,
    /// What is added to a token's vector at each place in a text.
    positions: Tensor,
    norm: LayerNorm,
    layers: Vec<Layer>,
}

impl Bert {
    pub fn load(weights: Weights, config: &Config) -> Result<Self> {
        let (width, heads) = (config.hidden_size, config.num_attention_heads);
        let is_plain = config.hidden_act == "gelu"
            && config.position_embedding_type.as_deref().is_none_or(|it| it == "absolute")
            && width > 0
            && width.checked_rem(heads) == Some(0);
        ensure!(is_plain, "only BERT with GELU and absolute positions is supported");
        let table =
            |name: &str, rows| weights.tensor(&format!("embeddings.{name}.weight"), &[rows, width]);
        let first_type = table("token_type_embeddings", config.type_vocab_size)?.get(0)?;
        let positions = table("position_embeddings", config.max_position_embeddings)?;
        let layer = |at| Layer::load(&weights, &format!("encoder.layer.{at}"), config);
        Ok(Self {
            tokens: weights
                .find("embeddings.word_embeddings.weight", &[config.vocab_size, width])?
                .clone(),
            positions: positions.broadcast_add(&first_type)?,
            norm: LayerNorm::load(&weights, "embeddings", config)?,
            layers: (0..config.num_hidden_layers).map(layer).collect::<Result<_>>()?,
            weights,
        })
    }

    /// A row for each token.
    pub fn encode(&self, tokens: &[u32]) -> Result<Tensor> {
        let rows = self.weights.rows(&self.tokens, tokens)?;
        let input = self.norm.of_sum(&rows, &self.positions.narrow(0, 0, tokens.len())?)?;
        self.layers.iter().try_fold(input, |input, layer| layer.apply(&input))
    }
}

struct Layer {
    heads: usize,
    query: Linear,
    key: Linear,
    value: Linear,
    attention_output: Linear,
    attention_norm: LayerNorm,
    intermediate: Linear,
    output: Linear,
    output_norm: LayerNorm,
}

impl Layer {
    fn load(weights: &Weights, name: &str, config: &Config) -> Result<Self> {
        let (width, inner) = (config.hidden_size, config.intermediate_size);
        let linear =
            |part: &str, from, to| Linear::load(weights, &format!("{name}.{part}"), from, to);
        let norm = |part: &str| LayerNorm::load(weights, &format!("{name}.{part}"), config);
        Ok(Self {
            heads: config.num_attention_heads,
            query: linear("attention.self.query", width, width)?,
            key: linear("attention.self.key", width, width)?,
            value: linear("attention.self.value", width, width)?,
            attention_output: linear("attention.output.dense", width, width)?,
            attention_norm: norm("attention.output")?,
            intermediate: linear("intermediate.dense", width, inner)?,
            output: linear("output.dense", inner, width)?,
            output_norm: norm("output")?,
        })
    }

    fn apply(&self, input: &Tensor) -> Result<Tensor> {
        let attended = self.attention_output.apply(&self.attention(input)?)?;
        let attended = self.attention_norm.of_sum(&attended, input)?;
        let inner = self.intermediate.apply(&attended)?;
        in_place::gelu(&inner)?;
        self.output_norm.of_sum(&self.output.apply(&inner)?, &attended)
    }

    fn attention(&self, input: &Tensor) -> Result<Tensor> {
        let (tokens, width) = input.dims2()?;
        let head_width = width / self.heads;
        let by_head =
            |rows: Tensor| rows.reshape((tokens, self.heads, head_width))?.transpose(0, 1);
        let query = by_head((self.query.apply(input)? / (head_width as f64).sqrt())?)?;
        let scores = query.matmul(&by_head(self.key.apply(input)?)?.t()?)?;
        in_place::softmax_of_each_row(&scores)?;
        let mixed = scores.matmul(&by_head(self.value.apply(input)?)?)?;
        Ok(mixed.transpose(0, 1)?.reshape((tokens, width))?)
    }
}

struct Linear {
    /// A row for each input, which is the quicker way round to multiply.
    weight: Tensor,
    bias: Vec<f32>,
}

impl Linear {
    fn load(weights: &Weights, name: &str, from: usize, to: usize) -> Result<Self> {
        Ok(Self {
            weight: weights.tensor(&format!("{name}.weight"), &[to, from])?.t()?.contiguous()?,
            bias: weights.tensor(&format!("{name}.bias"), &[to])?.to_vec1()?,
        })
    }

    fn apply(&self, input: &Tensor) -> Result<Tensor> {
        let output = input.matmul(&self.weight)?;
        in_place::add_to_each_row(&output, &self.bias)?;
        Ok(output)
    }
}

struct LayerNorm {
    weight: Vec<f32>,
    bias: Vec<f32>,
    epsilon: f32,
}

impl LayerNorm {
    fn load(weights: &Weights, name: &str, config: &Config) -> Result<Self> {
        let part = |part: &str| -> Result<_> {
            Ok(weights
                .tensor(&format!("{name}.LayerNorm.{part}"), &[config.hidden_size])?
                .to_vec1()?)
        };
        Ok(Self { weight: part("weight")?, bias: part("bias")?, epsilon: config.layer_norm_eps })
    }

    fn of_sum(&self, one: &Tensor, other: &Tensor) -> Result<Tensor> {
        let sum = (one + other)?;
        in_place::normalize_each_row(&sum, &self.weight, &self.bias, self.epsilon)?;
        Ok(sum)
    }
}
