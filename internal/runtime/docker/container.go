package docker

import (
	"context"
	"errors"
	"io"

	cerrdefs "github.com/containerd/errdefs"
	"github.com/docker/docker/api/types"
	"github.com/docker/docker/api/types/container"
	"github.com/docker/docker/pkg/stdcopy"

	"github.com/ndnlab/ndnlab/internal/runtime"
)

// task is a container to run.
type task struct {
	name   string
	config container.Config
	host   container.HostConfig
	log    *runtime.Tail
}

// run starts a container that is removed when its stream ends, and returns its
// process's number on the engine's kernel. A call under way is never cut
// short, or its container could appear after the clean-up.
func (l *lab) run(ctx context.Context, t task) (_ io.ReadWriteCloser, pid int, err error) {
	e, steady := l.engine, context.WithoutCancel(ctx)
	t.config.Image = l.image
	t.config.AttachStdin, t.config.AttachStdout, t.config.AttachStderr = true, true, true
	t.config.OpenStdin, t.config.StdinOnce, t.config.NetworkDisabled = true, true, true
	t.host.NetworkMode, t.host.IpcMode, t.host.LogConfig.Type = "none", container.IPCModeNone, "none"
	t.host.AutoRemove, t.host.ReadonlyRootfs, t.host.Init = true, true, new(false)
	create := func() (container.CreateResponse, error) {
		if err := ctx.Err(); err != nil {
			return container.CreateResponse{}, err
		}
		return Call(steady, e, "creating a container", func(ctx context.Context) (container.CreateResponse, error) {
			return e.ContainerCreate(ctx, &t.config, &t.host, nil, nil, t.name)
		})
	}
	made, err := create()
	if cerrdefs.IsNotFound(err) { // the image was collected a moment ago
		if _, err = e.Image(ctx, l.opts.Image); err == nil {
			made, err = create()
		}
	}
	if err != nil {
		return nil, 0, err
	}
	attached, err := Call(steady, e, "attaching to a container", func(ctx context.Context) (types.HijackedResponse, error) {
		return e.ContainerAttach(ctx, made.ID, container.AttachOptions{Stream: true, Stdin: true, Stdout: true, Stderr: true})
	})
	if err != nil {
		return nil, 0, err
	}
	s := newStream(attached, t.log)
	defer func() {
		if err != nil {
			s.Close()
		}
	}()
	if err := ctx.Err(); err != nil {
		return nil, 0, err
	}
	if err := e.Do(steady, "starting a container", func(ctx context.Context) error {
		return e.ContainerStart(ctx, made.ID, container.StartOptions{})
	}); err != nil {
		return nil, 0, err
	}
	seen, err := Call(ctx, e, "inspecting a container", func(ctx context.Context) (container.InspectResponse, error) {
		return e.ContainerInspect(ctx, made.ID)
	})
	if cerrdefs.IsNotFound(err) || err == nil && (seen.ContainerJSONBase == nil || seen.State == nil || seen.State.Pid == 0) {
		err = errors.New("its container ended at once\n" + t.log.Last(10))
	}
	if err != nil {
		return nil, 0, err
	}
	return s, seen.State.Pid, nil
}

// stream is a container's standard input and output.
type stream struct {
	conn io.WriteCloser
	out  *io.PipeReader
}

func newStream(attached types.HijackedResponse, log *runtime.Tail) stream {
	r, w := io.Pipe()
	go func() {
		_, err := stdcopy.StdCopy(w, log, attached.Reader)
		log.End()
		w.CloseWithError(err)
	}()
	return stream{attached.Conn, r}
}

func (s stream) Read(p []byte) (int, error)  { return s.out.Read(p) }
func (s stream) Write(p []byte) (int, error) { return s.conn.Write(p) }
func (s stream) Close() error                { return errors.Join(s.out.Close(), s.conn.Close()) }
