//! MCP over stdin and stdout, with one message or batch on each line. rmcp's own transport takes no
//! batches, and silently drops a line that is not JSON, which leaves its sender waiting.

use std::collections::VecDeque;
use std::io::{BufRead, Read, Write};

use rmcp::model::{ClientJsonRpcMessage, ServerJsonRpcMessage};
use rmcp::service::ServerInitializeError;
use rmcp::transport::Transport;
use rmcp::{RoleServer, ServiceExt};
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::sync::mpsc::{Receiver, Sender, channel};

use super::handler::Handler;
use super::messages::{Sent, invalid_request};

const LONGEST_LINE: u64 = 16 << 20;

/// Serves one client, until it closes stdin.
pub fn serve_stdio(handler: Handler) -> anyhow::Result<()> {
    let (sender, lines) = channel(1);
    std::thread::spawn(move || read_lines(&sender));
    let transport = Stdio { lines, ready: VecDeque::new(), batches: Vec::new() };
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
        match handler.serve(transport).await {
            Err(ServerInitializeError::ConnectionClosed(_)) => Ok(()),
            running => Ok(running?.waiting().await.map(drop)?),
        }
    })
}

fn read_lines(sender: &Sender<Result<Sent, Value>>) -> std::io::Result<()> {
    let mut input = std::io::stdin().lock();
    loop {
        let mut line = Vec::new();
        let sent = match (&mut input).take(LONGEST_LINE).read_until(b'\n', &mut line)? as u64 {
            0 => return Ok(()),
            LONGEST_LINE if !line.ends_with(b"\n") => {
                input.skip_until(b'\n')?;
                Err(invalid_request(&Value::Null, "This line is over the limit of 16 MiB."))
            }
            _ if line.trim_ascii().is_empty() => continue,
            _ => Sent::parse(&line, None),
        };
        sender.blocking_send(sent).map_err(std::io::Error::other)?;
    }
}

fn write_line(reply: &Value) -> std::io::Result<()> {
    std::io::stdout().write_all(format!("{reply}\n").as_bytes())
}

struct Stdio {
    lines: Receiver<Result<Sent, Value>>,
    ready: VecDeque<ClientJsonRpcMessage>,
    batches: Vec<Batch>,
}

#[derive(Default)]
struct Batch {
    unanswered_ids: Vec<Value>,
    replies: Vec<Value>,
}

impl Stdio {
    fn take(&mut self, sent: Result<Sent, Value>) -> std::io::Result<()> {
        match sent {
            Err(error) => write_line(&error),
            Ok(Sent::One(message)) => self.queue(&message).or_else(|error| write_line(&error)),
            Ok(Sent::Batch(messages)) => {
                let mut batch = Batch::default();
                for message in messages.iter().filter(|message| !is_cancellation(message)) {
                    match self.queue(message) {
                        Ok(()) => batch.unanswered_ids.extend(message.get("id").cloned()),
                        Err(error) => batch.replies.push(error),
                    }
                }
                self.batches.push(batch);
                self.write_finished_batches()
            }
        }
    }

    /// The error is the reply to send.
    fn queue(&mut self, message: &Value) -> Result<(), Value> {
        let is_notification = message["method"].is_string() && message.get("id").is_none();
        match ClientJsonRpcMessage::deserialize(message) {
            // A cancelled request gets no reply, and its batch would never end.
            _ if is_cancellation(message) && !self.batches.is_empty() => {}
            Ok(request @ ClientJsonRpcMessage::Request(_)) => self.ready.push_back(request),
            notification if is_notification => self.ready.extend(notification),
            _ => return Err(invalid_request(message, "This is not a JSON-RPC 2.0 request.")),
        }
        Ok(())
    }

    fn reply(&mut self, reply: Value) -> std::io::Result<()> {
        for batch in &mut self.batches {
            if let Some(at) = batch.unanswered_ids.iter().position(|id| *id == reply["id"]) {
                batch.unanswered_ids.remove(at);
                batch.replies.push(reply);
                return self.write_finished_batches();
            }
        }
        write_line(&reply)
    }

    fn write_finished_batches(&mut self) -> std::io::Result<()> {
        (self.batches.extract_if(.., |batch| batch.unanswered_ids.is_empty()))
            .filter(|batch| !batch.replies.is_empty())
            .try_for_each(|batch| write_line(&batch.replies.into()))
    }
}

fn is_cancellation(message: &Value) -> bool {
    message["method"] == "notifications/cancelled"
}

impl Transport<RoleServer> for Stdio {
    type Error = std::io::Error;

    fn send(
        &mut self,
        reply: ServerJsonRpcMessage,
    ) -> impl Future<Output = std::io::Result<()>> + Send + 'static {
        std::future::ready(self.reply(json!(reply)))
    }

    async fn receive(&mut self) -> Option<ClientJsonRpcMessage> {
        while self.ready.is_empty() {
            let sent = self.lines.recv().await?;
            self.take(sent).ok()?;
        }
        self.ready.pop_front()
    }

    async fn close(&mut self) -> std::io::Result<()> {
        std::io::stdout().flush()
    }
}
