package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.org/vransim.git/scenarios/internal/sweep/folder"
	"example.org/vransim.git/scenarios/internal/sweep/slurm"
)

const (
	defaultTaskTime = 10 * time.Minute
	jobIDsFile      = "jobs.txt"
)

// SlurmOptions say how to submit a sweep. What is empty or 0 is left to the cluster.
type SlurmOptions struct {
	Program                          string // the vransim that the nodes run
	Partition, Account, Time, Memory string // as sbatch takes them
	CPUs                             int    // of each task; 0 is 1
	MaxRunning                       int    // tasks at once
	RunsPerTask                      int    // 0 packs by the runs' estimated time
	SbatchArgs                       []string
	ScriptOnly                       bool // write the tasks, but leave submitting to the script
}

// Submission says what was handed to Slurm.
type Submission struct {
	Runs, Tasks int      // both 0 if no run was missing
	Jobs        []string // ids of the arrays, and last of the job that merges
	Script      string   // a shell script that submits the same
	LogDir      string
}

// Submit hands the runs that dir lacks to Slurm. The tasks carry their resolved scenarios, so later edits of
// the scenario's file do not reach them.
func (p *Plan) Submit(ctx context.Context, dir string, options Options, cluster SlurmOptions) (s Submission, err error) {
	if !cluster.ScriptOnly {
		if err := slurm.Available(); err != nil {
			return s, err
		}
	}
	if dir, err = filepath.Abs(dir); err != nil {
		return s, err
	}
	w, err := p.newWork(ctx, dir, options)
	if err != nil {
		return s, err
	}
	cluster.CPUs = max(cluster.CPUs, 1)
	tasks, err := w.pack(ctx, &cluster)
	if err != nil {
		return s, err
	}
	scratch, err := w.open()
	if err != nil {
		return s, err
	}
	scratch.Close()
	if len(tasks) == 0 {
		return s, nil
	}
	if ids, _, _ := queued(ctx, submittedJobs(w.folder)); len(ids) > 0 {
		w.warn("Slurm still holds earlier jobs of this sweep, so some runs may be made twice; to stop them: scancel " + strings.Join(ids, " "))
	}
	if s.LogDir, err = w.writeTasks(tasks); err != nil {
		return Submission{}, err
	}
	jobs := w.slurmJobs(s.LogDir, len(tasks), slurm.MaxArrayTasks(ctx), &cluster)
	idsFile := filepath.Join(s.LogDir, jobIDsFile)
	s.Runs, s.Tasks, s.Script = len(w.jobs), len(tasks), slurm.Script(jobs, idsFile)
	if cluster.ScriptOnly {
		return s, nil
	}
	if s.Jobs, err = slurm.Submit(ctx, jobs); err != nil {
		_ = os.RemoveAll(s.LogDir) // no job is left that needs it
		return Submission{}, err
	}
	return s, os.WriteFile(idsFile, []byte(strings.Join(s.Jobs, "\n")+"\n"), 0o666)
}

// pack validates the jobs and splits them into tasks.
func (w *work) pack(ctx context.Context, cluster *SlurmOptions) ([][]job, error) {
	if cluster.RunsPerTask > 0 {
		_, err := w.validate(ctx)
		return slices.Collect(slices.Chunk(w.jobs, cluster.RunsPerTask)), err
	}
	costs, err := w.costs(ctx)
	if err != nil {
		return nil, err
	}
	// A third of the limit leaves room for a slower node and a rough estimate.
	limit := slurm.TimeLimit(cluster.Time)
	budget := min(defaultTaskTime, cmp.Or(limit/3, defaultTaskTime)) * time.Duration(cluster.CPUs)
	var longest time.Duration
	for _, c := range costs {
		longest = max(longest, c.coreTime/time.Duration(cluster.CPUs))
	}
	if limit > 0 && longest > limit {
		w.warn(fmt.Sprintf("the longest run may take %s, which is over the time limit of %s", longest.Round(time.Second), limit))
	}
	return packByTime(w.jobs, costs, budget), nil
}

// packByTime keeps the jobs in order, and gives one that is over the budget a task of its own.
func packByTime(jobs []job, costs map[int]cost, budget time.Duration) (tasks [][]job) {
	const overhead = 50 * time.Millisecond // of writing a run's files, which a trial leaves out
	var used time.Duration
	for _, j := range jobs {
		needs := costs[j.point].coreTime + overhead
		if used += needs; len(tasks) == 0 || used > budget {
			tasks, used = append(tasks, nil), needs
		}
		tasks[len(tasks)-1] = append(tasks[len(tasks)-1], j)
	}
	return tasks
}

// writeTasks returns the folder of a new submission.
func (w *work) writeTasks(tasks [][]job) (dir string, err error) {
	if err := os.MkdirAll(w.folder.Path(folder.SlurmDir), 0o777); err != nil {
		return "", err
	}
	for number := 1; dir == "" || errors.Is(err, fs.ErrExist); number++ {
		dir = w.folder.Path(folder.SlurmDir, strconv.Itoa(number))
		err = os.Mkdir(dir, 0o777)
	}
	for i := 0; i < len(tasks) && err == nil; i++ {
		err = w.writeTask(filepath.Join(dir, fmt.Sprintf("task-%d.json", i)), tasks[i])
	}
	return dir, err
}

// slurmJobs returns the arrays, and then the job that merges.
func (w *work) slurmJobs(dir string, tasks, maxArrayTasks int, cluster *SlurmOptions) (jobs []slurm.Job) {
	common := []string{"--ntasks=1"}
	for _, option := range [][2]string{{"partition", cluster.Partition}, {"account", cluster.Account}, {"time", cluster.Time}, {"mem", cluster.Memory}} {
		if option[1] != "" {
			common = append(common, "--"+option[0]+"="+option[1])
		}
	}
	merge := slurm.NewJob("merge-"+w.Scenario, dir, "merge.log", slurm.Command(cluster.Program, "sweep", "merge", string(w.folder)))
	merge.Args = slices.Concat(merge.Args, common, cluster.SbatchArgs)
	cpus := strconv.Itoa(cluster.CPUs)
	command := slurm.Command(cluster.Program, "sweep", "task", "--workers", cpus, string(w.folder), filepath.Join(dir, "task-"))
	for first := 0; first < tasks; first += maxArrayTasks {
		array := slurm.NewJob(w.Scenario, dir, logName("%A", "%a"), fmt.Sprintf(`%s"$((%d + SLURM_ARRAY_TASK_ID))".json`, command, first))
		indices := fmt.Sprintf("--array=0-%d", min(tasks-first, maxArrayTasks)-1)
		if cluster.MaxRunning > 0 {
			indices += fmt.Sprint("%", cluster.MaxRunning)
			if len(jobs) > 0 { // Slurm caps each array by itself, so they must take turns
				array.After = []int{len(jobs) - 1}
			}
		}
		array.Args = slices.Concat(array.Args, []string{indices, "--cpus-per-task=" + cpus}, common, cluster.SbatchArgs)
		merge.After, jobs = append(merge.After, len(jobs)), append(jobs, array)
	}
	return append(jobs, merge)
}

func logName(arrayID, index string) string { return arrayID + "_" + index + ".log" }

func submittedJobs(f folder.Folder) (ids []string) {
	files, _ := fs.Glob(os.DirFS(string(f)), folder.SlurmDir+"/*/"+jobIDsFile) // the pattern is valid
	for _, name := range files {
		data, _ := os.ReadFile(f.Path(name)) // it only informs
		ids = append(ids, strings.Fields(string(data))...)
	}
	return ids
}

// queued returns those of some jobs that Slurm still holds, and the number of their tasks.
func queued(ctx context.Context, jobs []string) (ids []string, tasks int, err error) {
	if len(jobs) == 0 {
		return nil, 0, nil
	}
	queue, err := slurm.Queue(ctx)
	for _, id := range jobs {
		if queue[id] > 0 {
			ids, tasks = append(ids, id), tasks+queue[id]
		}
	}
	return ids, tasks, err
}

// Wait returns when Slurm holds none of the jobs any more. Progress, if not nil, counts their tasks.
func Wait(ctx context.Context, jobs []string, progress func(done, total int64)) error {
	const longestPause, mostFailures = 30 * time.Second, 10 // a busy controller may not answer now and then
	began, total, failures := time.Now(), 0, 0
	for {
		_, tasks, err := queued(ctx, jobs)
		switch total = max(total, tasks); {
		case err == nil && tasks == 0:
			return nil
		case err == nil:
			if failures = 0; progress != nil {
				progress(int64(total-tasks), int64(total))
			}
		default:
			failures++
		}
		select {
		case <-ctx.Done():
			err, failures = ctx.Err(), mostFailures
		case <-time.After(min(time.Second+time.Since(began)/20, longestPause)):
		}
		if failures >= mostFailures {
			return fmt.Errorf("stopped waiting (%w), but the jobs go on; to stop them: scancel %s", err, strings.Join(jobs, " "))
		}
	}
}
