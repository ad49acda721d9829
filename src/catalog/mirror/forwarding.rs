//! Plain HTTP through a proxy. ureq would ask for a tunnel, which most company proxies allow only
//! to port 443. So the request is sent to the proxy with the whole address in its first line.

use ureq::Error;
use ureq::config::Config;
use ureq::unversioned::transport::{
    Buffers, ConnectionDetails, Connector, DefaultConnector, NextTimeout, Transport,
};

#[derive(Debug)]
pub struct ForwardingConnector {
    pub proxy: http::Uri,
    /// How to reach the proxy itself.
    pub direct: Config,
}

impl Connector for ForwardingConnector {
    type Out = Forwarding;

    fn connect(
        &self,
        details: &ConnectionDetails<'_>,
        _: Option<()>,
    ) -> Result<Option<Forwarding>, Error> {
        let to_proxy = ConnectionDetails {
            uri: &self.proxy,
            addrs: details.resolver.resolve(&self.proxy, &self.direct, details.timeout)?,
            config: &self.direct,
            current_time: details.current_time.clone(),
            run_connector: details.run_connector.clone(),
            register_shutdown: details.register_shutdown.clone(),
            ..*details
        };
        let target = format!("http://{}", details.uri.authority().map_or("", |it| it.as_str()));
        let connection = DefaultConnector::new().connect(&to_proxy, None)?;
        Ok(connection.map(|connection| Forwarding { connection, target }))
    }
}

#[derive(Debug)]
pub struct Forwarding {
    connection: Box<dyn Transport>,
    /// The scheme and the host that go before each request's path.
    target: String,
}

impl Transport for Forwarding {
    fn buffers(&mut self) -> &mut dyn Buffers {
        self.connection.buffers()
    }

    /// Our bodies are JSON, so only a request's head begins with a method.
    fn transmit_output(&mut self, mut amount: usize, timeout: NextTimeout) -> Result<(), Error> {
        let output = self.connection.buffers().output();
        let method =
            ["GET ", "POST "].into_iter().find(|it| output[..amount].starts_with(it.as_bytes()));
        if let Some(method) = method {
            let head =
                [method.as_bytes(), self.target.as_bytes(), &output[method.len()..amount]].concat();
            amount = head.len();
            let room = output.get_mut(..amount).ok_or(Error::BadUri("it is too long".into()))?;
            room.copy_from_slice(&head);
        }
        self.connection.transmit_output(amount, timeout)
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, Error> {
        self.connection.await_input(timeout)
    }

    fn is_open(&mut self) -> bool {
        self.connection.is_open()
    }
}
