package plot_test

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/cmd/internal/plot"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

const width, height = 1200, 800

func startBrowser(t *testing.T) context.Context {
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not installed")
	}
	ctx, stop := chromedp.NewExecAllocator(context.Background(),
		chromedp.ExecPath(path), chromedp.Headless, chromedp.DisableGPU, chromedp.NoFirstRun,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-background-networking", true),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-sync", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	if err := chromedp.Do(ctx, chromedp.EmulateViewport(width, height)); err != nil {
		t.Skipf("chromium does not start: %v", err)
	}
	return ctx
}

// A tab shows one page.
type tab struct {
	*testing.T
	ctx context.Context
}

func open(ctx context.Context, t *testing.T, f plot.Figure) tab {
	folder := save(t, "page.html", render(t, f, plot.HTML))
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(filepath.Join(folder, "page.html"))}
	p := tab{t, ctx}
	p.do(chromedp.Navigate(address.String()))
	require.Contains(t, p.text("view"), "--view", "the script ran to its end")
	return p
}

// do acts as a user, and waits until the page has been painted.
func (p tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	painted := chromedp.Evaluate[chromedp.Void](`new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))`, chromedp.EvalAwaitPromise)
	require.NoError(p, chromedp.Do(p.ctx, append(actions, painted)...))
}

func (p tab) eval(script string) string {
	p.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[string]("String("+script+")"))
	require.NoError(p, err)
	return value
}

func (p tab) text(id string) string {
	return p.eval(fmt.Sprintf(`(e => e.hidden ? "" : e.textContent)(document.getElementById(%q))`, id))
}

func (p tab) pointAt(x, y float64) string {
	p.do(chromedp.MouseEvent(chromedp.MouseMoved, x, y))
	return p.text("tip")
}

// painted counts the pixels that have the colour of a true face.
func (p tab) painted() (pixels int) {
	_, err := fmt.Sscan(p.eval(`document.getElementById("picture").getContext("2d").getImageData(0, 0, innerWidth, innerHeight)
		.data.reduce((n, x, i, all) => n + (i % 4 === 2 && x > all[i - 2] + 30), 0)`), &pixels)
	require.NoError(p, err)
	return pixels
}

func TestPage(t *testing.T) {
	ctx := startBrowser(t)

	t.Run("hover, rotate and zoom", func(t *testing.T) {
		// Along an axis, the middle of the page shows a tip of this octahedron.
		f := hull(t, "1/3 0 0", "-1/3 0 0", "0 1/3 0", "0 -1/3 0", "0 0 1/3", "0 0 -1/3")
		f.Names, f.View = awkwardNames(), &plot.View{}
		p := open(ctx, t, f)
		assert.Equal(t, "vertex 6 of the image\na_b & 50% <x> = 1/3\n=1+1 $\\x = 0\n</script>{{data}}[U+0000] = 0", p.pointAt(width/2, height/2))
		assert.Equal(t, "facet of the image\n- 3 a_b & 50% <x> - 3 =1+1 $\\x + 3 </script>{{data}}[U+0000] ≥ -1", p.pointAt(width/2+30, height/2+30))
		assert.Empty(t, p.pointAt(width-20, height-20))

		p.do(chromedp.DragAndDropXY(800, 700, 800-225, 700))
		assert.Equal(t, "--view 90,0", p.text("view"))
		assert.Contains(t, p.pointAt(width/2, height/2), "<x> = 0\n=1+1 $\\x = 1/3\n")

		before := p.painted()
		p.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseWheel, width/2, height/2, func(e *input.DispatchMouseEventParams) { e.DeltaX, e.DeltaY = 1, -200 }))
		p.do()
		assert.Greater(t, p.painted(), 2*before)
		p.do(chromedp.Evaluate[chromedp.Void](`document.getElementById("reset").click()`), chromedp.KeyEvent("-"))
		assert.Equal(t, "--view 0,0", p.text("view"))
		assert.InEpsilon(t, 0.64*float64(before), p.painted(), 0.05)
		assert.Equal(t, "0", p.eval(`performance.getEntriesByType("resource").length`))
	})

	t.Run("cut faces", func(t *testing.T) {
		f := generated(t, model.Polyhedron{Vertices: rat.Matrix{rat.Ints(0, 0, 0)}, Rays: rat.IntMatrix([][]int64{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}})})
		f.View = &plot.View{}
		assert.Contains(t, open(ctx, t, f).pointAt(width/2, height/2), "cut face")
		f.View = &plot.View{Azimuth: 180}
		assert.Equal(t, "facet of the image\ny1 ≥ 0", open(ctx, t, f).pointAt(width/2, height/2))
	})

	t.Run("both sets of an approximation", func(t *testing.T) {
		p := open(ctx, t, solve(t, testkit.Zonotope(1), exactvlp.Options{Eps: rat.Int(2)}))
		assert.Contains(t, p.pointAt(width/2, height/2), "inner set")
		p.do(chromedp.Evaluate[chromedp.Void](`document.querySelector("input").click()`))
		assert.Contains(t, p.pointAt(width/2, height/2), "outer set")
	})

	t.Run("flat sets", func(t *testing.T) {
		assert.Equal(t, "vertex 1 of the image\ny1 = 1\ny2 = 2\ny3 = 1"+strings.Repeat("0", 400), open(ctx, t, hull(t, "1 2 1e400")).pointAt(width/2, height/2))
		square := hull(t, "0 0 5", "0 1 5", "1 0 5", "1 1 5")
		square.View = &plot.View{Azimuth: 20, Elevation: -40}
		assert.Equal(t, "plane of the image\ny3 = 5", open(ctx, t, square).pointAt(width/2, height/2))
	})

	t.Run("a large image", func(t *testing.T) {
		result, err := exactvlp.Project(t.Context(), testkit.Zonotope(3), exactvlp.Options{})
		require.NoError(t, err)
		p := open(ctx, t, plot.Figure{Image: result.Image})
		assert.Equal(t, "The image, with 10944 vertices", p.eval("document.title"))
		p.do(chromedp.DragAndDropXY(800, 700, 750, 700))
		assert.Greater(t, p.painted(), 50_000)
		assert.Contains(t, p.pointAt(width/2, height/2), "of the image\n")
	})
}
