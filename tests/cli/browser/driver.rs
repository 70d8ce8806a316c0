//! Works a headless browser on local files: Chromium through its DevTools pipe, and Firefox through Marionette.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{env, fs};

use serde_json::{Value, json};

use crate::support::{Folder, is_root, wait_until};

/// Nothing but the page is loaded, and no name is resolved.
const CHROMIUM_FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
    --disable-component-update --disable-sync --window-size=1000,800 --remote-debugging-pipe";
const FIREFOX_PREFERENCES: &str = r#"
    user_pref("marionette.port", 0);
    user_pref("network.dns.disabled", true);
    user_pref("network.captive-portal-service.enabled", false);
    user_pref("network.connectivity-service.enabled", false);
    user_pref("datareporting.policy.dataSubmissionEnabled", false);
    user_pref("app.update.enabled", false);
    user_pref("dom.ipc.processPrelaunch.enabled", false);
"#;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Engine {
    Chromium,
    Firefox,
}

impl Engine {
    /// The one that its variable names, or else one on the path.
    fn program(self) -> Option<String> {
        let (variable, names) = match self {
            Self::Chromium => ("CHROMIUM", &["chromium", "chromium-browser", "google-chrome"][..]),
            Self::Firefox => ("FIREFOX", &["firefox-esr"][..]),
        };
        let runs = |name: &&&str| Command::new(name).arg("--version").output().is_ok_and(|run| run.status.success());
        let found = env::var(variable).ok().or_else(|| names.iter().find(runs).map(|name| name.to_string()));
        if found.is_none() {
            let lack = format!("no {self:?} is on the path or in {variable}");
            let required = env::var("BOXPACK_REQUIRE_BROWSER").ok();
            assert!(required.is_none_or(|names| self == Self::Firefox && !names.contains("firefox")), "{lack}");
            // Written past the harness, which hides what a passing test prints.
            std::io::stderr().write_all(format!("skipped a browser test: {lack}\n").as_bytes()).unwrap();
        }
        found
    }
}

pub struct Browser<'a> {
    engine: Engine,
    folder: &'a Folder,
    process: Child,
    requests: Box<dyn Write>,
    replies: BufReader<Box<dyn Read>>,
    count: u64,
    /// Chromium's, for its tab.
    session: Value,
}

impl<'a> Browser<'a> {
    /// `None` if it is not installed.
    pub fn start(engine: Engine, folder: &'a Folder) -> Option<Self> {
        let (program, profile) = (engine.program()?, folder.path(&format!("{engine:?}")));
        fs::create_dir(&profile).unwrap();
        let (process, requests, replies): (_, Box<dyn Write>, Box<dyn Read>) = if engine == Engine::Chromium {
            let mut command = folder.program("sh");
            command.args(["-c", r#"exec "$0" "$@" 3<&0 4>&1 >/dev/null"#, &program]);
            command.args(CHROMIUM_FLAGS.split_whitespace()).args(is_root().then_some("--no-sandbox"));
            command.arg("--host-resolver-rules=MAP * ~NOTFOUND").arg(format!("--user-data-dir={}", profile.display()));
            let mut process = command.stdin(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
            let (requests, replies) = (process.stdin.take().unwrap(), process.stdout.take().unwrap());
            (process, Box::new(requests), Box::new(replies))
        } else {
            fs::write(profile.join("user.js"), FIREFOX_PREFERENCES).unwrap();
            let mut command = folder.program(&program);
            command
                .args(["--headless", "--marionette", "--no-remote", "--profile"])
                .arg(&profile)
                .env("HOME", &profile);
            let process = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
            let port = || fs::read_to_string(profile.join("MarionetteActivePort")).ok()?.trim().parse::<u16>().ok();
            wait_until(|| port().is_some());
            let stream = TcpStream::connect(("127.0.0.1", port().unwrap())).unwrap();
            stream.set_read_timeout(Some(Duration::from_secs(300))).unwrap();
            (process, Box::new(stream.try_clone().unwrap()), Box::new(stream))
        };
        let replies = BufReader::new(replies);
        let mut browser = Self { engine, folder, process, requests, replies, count: 0, session: Value::Null };
        if engine == Engine::Chromium {
            let tab = browser.call("Target.createTarget", json!({"url": "about:blank"}))["targetId"].take();
            let mut attached = browser.call("Target.attachToTarget", json!({"targetId": tab, "flatten": true}));
            browser.session = attached["sessionId"].take();
        } else {
            browser.call("WebDriver:NewSession", json!({"timeouts": {"script": 120_000}}));
        }
        Some(browser)
    }

    fn send(&mut self, method: &str, params: &Value) -> std::io::Result<()> {
        self.count += 1;
        if self.engine == Engine::Firefox {
            let text = json!([0, self.count, method, params]).to_string();
            return self.requests.write_all(format!("{}:{text}", text.len()).as_bytes());
        }
        let mut request = json!({"id": self.count, "method": method, "params": params});
        if !self.session.is_null() {
            request["sessionId"] = self.session.clone();
        }
        self.requests.write_all(format!("{request}\0").as_bytes())
    }

    fn try_call(&mut self, method: &str, params: &Value) -> Result<Value, Value> {
        self.send(method, params).unwrap();
        loop {
            let mut bytes = Vec::new();
            self.replies.read_until(if self.engine == Engine::Firefox { b':' } else { 0 }, &mut bytes).unwrap();
            assert!(bytes.pop().is_some(), "{:?} ended during {method}", self.engine);
            if self.engine == Engine::Firefox {
                bytes = vec![0; String::from_utf8(bytes).unwrap().parse().unwrap()];
                self.replies.read_exact(&mut bytes).unwrap();
            }
            let reply: Value = serde_json::from_slice(&bytes).unwrap();
            let [id, error, result] = match self.engine {
                Engine::Chromium => ["id", "error", "result"].map(|key| reply[key].clone()),
                Engine::Firefox => [1, 2, 3].map(|at| reply[at].clone()),
            };
            if id == self.count {
                return if error.is_null() { Ok(result) } else { Err(error) };
            }
        }
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        self.try_call(method, &params).unwrap_or_else(|error| panic!("{method} in {:?}: {error}", self.engine))
    }

    fn try_evaluate(&mut self, expression: &str) -> Result<Value, Value> {
        let expression = format!("(async () => JSON.stringify((await ({expression})) ?? null))()");
        let text = if self.engine == Engine::Chromium {
            let params = json!({"expression": expression, "awaitPromise": true, "timeout": 120_000});
            self.try_call("Runtime.evaluate", &params)?["result"].take()
        } else {
            self.try_call("WebDriver:ExecuteScript", &json!({"script": format!("return {expression}"), "args": []}))?
        };
        text["value"].as_str().map(|value| serde_json::from_str(value).unwrap()).ok_or(text)
    }

    /// The value of a JavaScript expression, once it is settled.
    pub fn evaluate(&mut self, expression: &str) -> Value {
        self.try_evaluate(expression).unwrap_or_else(|error| panic!("{expression} in {:?}: {error}", self.engine))
    }

    /// Runs a script that leads to another page or place, and waits until that has loaded.
    fn leave(&mut self, script: &str) {
        let whereabouts = "document.readyState == 'complete' && [performance.timeOrigin, location.href]";
        let before = self.evaluate(whereabouts);
        // The page may be gone before it answers.
        let _ = self.try_evaluate(&format!("void setTimeout(() => {script})"));
        wait_until(|| self.try_evaluate(whereabouts).is_ok_and(|now| now.is_array() && now != before));
    }

    /// Opens a file of the folder.
    pub fn open(&mut self, page: &str) {
        let url = format!("file://{}", self.folder.path(page).display());
        let method = if self.engine == Engine::Chromium { "Page.navigate" } else { "WebDriver:Navigate" };
        self.call(method, json!({"url": url}));
        let is_loaded = format!("location.href == {} && document.readyState == 'complete'", json!(url));
        wait_until(|| self.try_evaluate(&is_loaded) == Ok(json!(true)));
    }

    pub fn reload(&mut self) {
        self.leave("location.reload()");
    }

    pub fn back(&mut self) {
        self.leave("history.back()");
    }

    /// Prints on the paper that the page asks for, into a PDF file of the folder.
    pub fn print(&mut self, name: &str) {
        let encoded = match self.engine {
            Engine::Chromium => self.call("Page.printToPDF", json!({"preferCSSPageSize": true}))["data"].take(),
            Engine::Firefox => {
                self.call("WebDriver:Print", json!({"page": {"width": 21, "height": 29.7}}))["value"].take()
            }
        };
        self.folder.write("printed.base64", encoded.as_str().unwrap());
        self.folder.shell(&format!("base64 -d <printed.base64 >{name}")).exits(0);
    }
}

impl Drop for Browser<'_> {
    fn drop(&mut self) {
        let (method, params) = match self.engine {
            Engine::Chromium => ("Browser.close", json!({})),
            Engine::Firefox => ("Marionette:Quit", json!({"flags": ["eForceQuit"]})),
        };
        if std::thread::panicking() || self.send(method, &params).is_err() {
            let _ = self.process.kill();
        }
        let _ = self.process.wait();
    }
}
