package main

import (
	"os"
	"os/exec"
	"syscall"
	"testing"
	"time"
)

// One op is three whole runs of `paper`, each a process: on two workers, on one, and on two without vector kernels.
func BenchmarkPaperCommand(b *testing.B) {
	var peakMB float64
	run := func(workers, simd string) time.Duration {
		command := exec.CommandContext(b.Context(), "vransim", "run", "--quiet", "-o", b.TempDir(), "--workers", workers)
		command.Env = append(os.Environ(), "VRANSIM_SIMD="+simd)
		began := time.Now()
		if output, err := command.CombinedOutput(); err != nil {
			b.Fatalf("%v\n%s", err, output)
		}
		peakMB = max(peakMB, float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)/1000)
		return time.Since(began)
	}
	var two, one, plain time.Duration
	for b.Loop() {
		two, one, plain = two+run("2", ""), one+run("1", ""), plain+run("2", "off")
	}
	b.ReportMetric(two.Seconds()/float64(b.N), "s/run")
	b.ReportMetric(float64(one)/float64(two), "x-one-worker")
	b.ReportMetric(float64(plain)/float64(two), "x-plain-go")
	b.ReportMetric(peakMB, "peak-MB")
}
