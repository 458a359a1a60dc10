//! Gives the monitors' pictures.

use super::followers::Follower;
use super::sockets::Plugged;
use super::{Bench, DigitalMonitor, Error, Frame, Monitor, VideoField};

type FieldHook = Box<dyn FnMut(&VideoField)>;

/// What is asked of the monitor on `sync_n` and `video`.
#[derive(Default)]
pub(super) struct Viewer {
    /// Whether a picture without lock will do.
    forgives: bool,
    /// With the number of the next field that it is to have.
    hook: Option<(FieldHook, u64)>,
}

impl Bench {
    fn composite(&self) -> Result<&Monitor, Error> {
        let plugged = self.own.instrument::<Plugged<Monitor>>();
        plugged.map(|plugged| &plugged.0).ok_or_else(|| self.own.missing("outputs", "sync_n and video"))
    }

    /// Any monitor for VGA or DVI, and how many of its whole frames began at or after `since`.
    fn digital(&self, since: u64) -> Option<Result<(&DigitalMonitor, u64), Error>> {
        (0..=self.followers.len()).map(|number| self.domain(number)).find_map(|runner| {
            let Plugged::<DigitalMonitor>(monitor, _) = runner.instrument()?;
            let ran = self.followers.iter().try_for_each(Follower::check);
            let locked = ran.and_then(|()| monitor.check_lock(runner.now()).map_err(Error::NoPicture));
            Some(locked.map(|()| (monitor, monitor.frames_since(runner.clock_of(since)))))
        })
    }

    /// The monitor on `sync_n` and `video`, if it has a picture and has never lost its lock.
    pub fn monitor(&self) -> Result<&Monitor, Error> {
        let monitor = self.composite()?;
        if !self.viewer.forgives || monitor.fields().is_empty() {
            monitor.check(self.now()).map_err(Error::NoPicture)?;
        }
        Ok(monitor)
    }

    /// From now on it is no error for that monitor to lose its lock. Its picture then rolls or tears, as a real one's does.
    pub fn let_monitor_run_free(&mut self) {
        self.viewer.forgives = true;
        self.tend_monitor();
    }

    /// Why that monitor has had to run free, if it has.
    pub fn lost_lock(&self) -> Option<String> {
        self.composite().ok()?.check_lock(self.now()).err()
    }

    /// Gives `hook` each of that monitor's fields, soon after it is whole.
    #[doc(hidden)]
    pub fn on_field(&mut self, hook: impl FnMut(&VideoField) + 'static) {
        self.viewer.hook = Some((Box::new(hook), 0));
    }

    /// Tells the monitor the time, which dead pins do not, and hands on its new fields.
    pub(super) fn tend_monitor(&mut self) {
        if !self.viewer.forgives && self.viewer.hook.is_none() {
            return;
        }
        let now = self.now();
        let Some(Plugged::<Monitor>(monitor, _)) = self.own.instruments_mut().next() else { return };
        monitor.advance(now);
        if let Some((hook, next)) = &mut self.viewer.hook {
            let fields = monitor.fields();
            fields.range(fields.partition_point(|field| field.number < *next)..).for_each(hook);
            *next = fields.back().map_or(0, |field| field.number + 1);
        }
    }

    /// Turns the monitor's width control, from the next field on: `share` is from 0.5 to 1 of the usual sweep.
    #[doc(hidden)]
    pub fn set_monitor_width(&mut self, share: f64) {
        for Plugged::<Monitor>(monitor, _) in self.own.instruments_mut() {
            monitor.narrowing = (1000.0 * (1.0 - share.clamp(0.5, 1.0))).round() as u16;
        }
    }

    /// The frames on the monitor for VGA or DVI, oldest first, and how many whole ones began at or after `since`.
    #[doc(hidden)]
    pub fn frames(&self, since: u64) -> Result<(Vec<&Frame>, u64), Error> {
        let (monitor, count) = self.digital(since).ok_or_else(|| self.own.missing("outputs", "for VGA or DVI"))??;
        if monitor.frames().is_empty() {
            return Err(Error::NoPicture("no frame is complete yet; run for 25 ms or more".into()));
        }
        Ok((monitor.frames().iter().collect(), count))
    }

    /// Runs until the monitor has seen `count` whole fields that began at or after `since`, and any monitor for VGA or
    /// DVI as many frames.
    pub fn run_fields(&mut self, since: u64, count: u64) -> Result<(), Error> {
        loop {
            let monitor = self.composite()?;
            if !self.viewer.forgives {
                monitor.check_lock(self.now()).map_err(Error::NoPicture)?;
            }
            let frames = self.digital(since).transpose()?.map_or(count, |(_, frames)| frames);
            if monitor.fields_since(since).min(frames) >= count {
                return Ok(());
            }
            self.run(self.clock_hz() / 2000)?;
        }
    }
}
