//! Stands between a mirror and a server: a proxy, a TLS terminator, or a source of faults.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

pub struct Front {
    pub address: String,
    /// The head of each request, in lower case.
    pub seen: Arc<Mutex<Vec<String>>>,
}

impl Front {
    /// `answer` may reply to a request's head itself. If not, the request goes to `behind`.
    pub fn start(
        behind: &str,
        tls: Option<Arc<rustls::ServerConfig>>,
        mut answer: impl FnMut(&str) -> Option<String> + Send + 'static,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let front =
            Self { address: listener.local_addr().unwrap().to_string(), seen: Arc::default() };
        let (seen, behind) = (front.seen.clone(), behind.trim_start_matches("http://").to_owned());
        std::thread::spawn(move || {
            for mut stream in listener.incoming().map_while(Result::ok) {
                let mut answer = |head: &str| {
                    seen.lock().unwrap().push(head.to_lowercase());
                    answer(head)
                };
                let plain = stream.try_clone().unwrap();
                let _ = match &tls {
                    None => exchange(&mut stream, plain, &behind, &mut answer),
                    Some(tls) => {
                        let mut session = rustls::ServerConnection::new(tls.clone()).unwrap();
                        exchange(
                            &mut rustls::Stream::new(&mut session, &mut stream),
                            plain,
                            &behind,
                            &mut answer,
                        )
                    }
                };
            }
        });
        front
    }

    pub fn url(&self) -> String {
        format!("http://{}", self.address)
    }

    pub fn saw(&self, part: &str) -> bool {
        self.seen.lock().unwrap().iter().any(|head| head.contains(&part.to_lowercase()))
    }
}

pub fn reply(status: u16, headers: &str, body: &str) -> Option<String> {
    let length = body.len();
    Some(format!(
        "HTTP/1.1 {status} X\r\nConnection: close\r\nContent-Length: {length}\r\n{headers}\r\n{body}"
    ))
}

fn exchange(
    client: &mut (impl Read + Write),
    mut plain: TcpStream,
    behind: &str,
    answer: &mut dyn FnMut(&str) -> Option<String>,
) -> std::io::Result<()> {
    let (mut reader, mut head) = (BufReader::new(&mut *client), String::new());
    while reader.read_line(&mut head)? > 2 {}
    let length = head
        .lines()
        .find_map(|it| it.to_lowercase().strip_prefix("content-length: ")?.parse().ok());
    let mut body = vec![0; length.unwrap_or(0)];
    reader.read_exact(&mut body)?;
    if let Some(reply) = answer(&head) {
        return client.write_all(reply.as_bytes());
    }
    let mut server = TcpStream::connect(behind)?;
    if head.starts_with("CONNECT ") {
        client.write_all(b"HTTP/1.1 200 X\r\n\r\n")?;
        let mut to_server = server.try_clone()?;
        std::thread::spawn(move || std::io::copy(&mut plain, &mut to_server));
    } else {
        // A proxy is given the whole address.
        let (method, target) = head.split_once(' ').unwrap();
        let path = target.strip_prefix("http://").map_or(target, |it| &it[it.find('/').unwrap()..]);
        server.write_all(&[format!("{method} {path}").as_bytes(), &body].concat())?;
    }
    std::io::copy(&mut server, client)?;
    client.flush()
}
