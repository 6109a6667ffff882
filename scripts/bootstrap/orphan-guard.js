// Loaded into each tool that the launcher runs. After a `kill -9` of the launcher, an install or
// a build that went on alone would get in the way of the next start.

const launcher = process.ppid;

setInterval(() => {
  if (process.ppid !== launcher) process.kill(process.pid, 'SIGKILL');
}, 200).unref();
