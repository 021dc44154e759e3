// Preloaded into a child process, to report what all its threads used.
import { isMainThread } from 'node:worker_threads';

if (isMainThread) {
  process.on('exit', () => {
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    console.log(
      JSON.stringify({
        cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
        wallSeconds: process.uptime(),
        peakMb: maxRSS / 1024,
      }),
    );
  });
}
