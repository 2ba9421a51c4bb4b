package results

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// startBrowser returns the context of a headless Chromium.
func startBrowser(t *testing.T) context.Context {
	path, err := exec.LookPath("chromium")
	if err != nil {
		lacking(t, "chromium on PATH")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // it does not start as root otherwise
	}
	ctx, stopWaiting := context.WithTimeout(context.Background(), 2*time.Minute)
	t.Cleanup(stopWaiting)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stopBrowser)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	check(t, chromedp.Do(ctx))
	return ctx
}

type tab struct {
	*testing.T
	ctx context.Context
}

// openReport shows the report in dir, and fails the test if it writes to the console.
func openReport(browser context.Context, t *testing.T, dir string, width int64) tab {
	ctx, closeTab := chromedp.NewContext(browser)
	check(t, chromedp.Do(ctx, chromedp.EmulateViewport(width, 900)))
	const last = "the test is over"
	messages := chromedp.Console(ctx)
	var listener sync.WaitGroup
	listener.Go(func() {
		for message, err := range messages {
			if err == nil && message.Text == last {
				return
			}
			if t.Errorf("console: %+v %v", message, err); err != nil {
				return
			}
		}
	})
	t.Cleanup(func() {
		if _, err := chromedp.Run(ctx, chromedp.Evaluate[string](fmt.Sprintf("console.log(%q), ''", last))); err != nil {
			closeTab()
		}
		listener.Wait()
		closeTab()
	})
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(filepath.Join(dir, reportFile))}
	check(t, chromedp.Do(ctx, chromedp.Navigate(address.String())))
	return tab{t, ctx}
}

func (b tab) text(script string) string {
	b.Helper()
	text, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+script+")"))
	check(b, err)
	return text
}

func (b tab) choose(control, value string) {
	b.text(fmt.Sprintf(`Object.assign(document.getElementById(%q), {value: %q}).dispatchEvent(new Event("input"))`, control, value))
}

func (b tab) picture() string { return b.text(`document.querySelector("canvas").toDataURL()`) }

// hover moves the pointer to a fraction across and down an element, and returns the tooltip.
func (b tab) hover(selector string, across, down float64) string {
	b.Helper()
	return b.text(fmt.Sprintf(`(() => {
		const target = document.querySelector(%q), box = target.getBoundingClientRect(), tip = document.getElementById("tooltip");
		target.dispatchEvent(new PointerEvent("pointermove", {clientX: box.left + %g * box.width, clientY: box.top + %g * box.height}));
		return tip.hidden ? "" : [...tip.querySelectorAll("strong, span, output")].map((part) => part.textContent).filter(Boolean).join(" ");
	})()`, selector, across, down))
}

func TestReportInABrowser(t *testing.T) {
	browser := startBrowser(t)
	grid := t.TempDir() // its fifth RU stands in the middle of the map
	town{rus: 9, ues: 400, periods: 96, variants: []string{"smart", "on"}}.write(t, grid, false, true)

	t.Run("the numbers are the summary's", func(t *testing.T) {
		b, v := openReport(browser, t, grid, 1200), must(ReadSummary(grid)).Variants[0]
		want := fmt.Sprintf("smart\t%.3f kWh\t%.1f%%\t%.1f%%\t%.3f Mbit/J\t%.2f Mbit/J",
			v.EnergyJ/3.6e6, 100**v.Saving, 100*v.DeliveredBits/v.DemandBits, v.DeliveredBits/v.EnergyJ/1e6, v.ScheduledBits/v.EnergyJ/1e6)
		if got := b.text(`document.querySelector("tbody tr").innerText`); got != want {
			t.Errorf("got %q; want %q", got, want)
		}
	})

	t.Run("the slider moves the map", func(t *testing.T) {
		b := openReport(browser, t, grid, 1200)
		b.choose("map-time", "0")
		midnight := b.picture()
		check(t, chromedp.Do(b.ctx, chromedp.SendKeys(chromedp.CSS("#map-time"), kb.End+kb.ArrowLeft+strings.Repeat(kb.PageDown, 4))))
		if clock := b.text(`document.getElementById("map-clock").value`); clock == "00:00" || b.picture() == midnight {
			t.Errorf("the map at %s is that of midnight", clock)
		}
		var pictures []string
		for _, view := range []string{"mode", "demand", "failures", "total"} {
			if b.choose("map-view", view); slices.Contains(pictures, b.picture()) {
				t.Errorf("the view %s looks like another", view)
			}
			pictures = append(pictures, b.picture())
		}
	})

	t.Run("hovering gives the traces' values", func(t *testing.T) {
		b, power := openReport(browser, t, grid, 1200), must(ReadTable(filepath.Join(grid, powerFile)))
		const period, rowsPerVariant = 48, 22
		row := period*2*rowsPerVariant + 2*4
		b.choose("map-time", fmt.Sprint(period))
		wantWords(t, b.hover("canvas", 0.5, 0.5), power.Column("entity").Values.([]string)[row]+" Mode MIMO",
			fmt.Sprintf("Demand %.3g Gbit/s", power.Column("demand_bps").Values.([]float64)[row]/1e9))
		wantWords(t, b.hover(`[data-file="power-on.svg"] svg`, 0.5, 0.5), "vDU 30 W Fronthaul 34 W RU static 18 W")
		b.choose("map-view", "total")
		if failing, served := b.hover("canvas", 0.37, 0.73), b.hover("canvas", 0.6, 0.35); strings.HasSuffix(failing, " 0%") || !strings.Contains(failing, "Not served") || !strings.HasSuffix(served, "Not served 0%") {
			t.Errorf("the south-west has %q and the north-east %q; want failures only in the first", failing, served)
		}
	})

	t.Run("names stay text", func(t *testing.T) {
		const variant, person = `<script>console.log(1)</script>`, `</script><img src=x>`
		dir, w := t.TempDir(), town{rus: 1, ues: 1, periods: 4, variants: []string{variant, "<!--"}}
		header := w.header()
		header.UEs[0], header.Entities[0].Name = person, "<i>"
		out := must(Create(dir, header, CreateOptions{Report: true}))
		summary := w.record(out)
		summary.Scenario, summary.Warnings, summary.Settings = person, []string{person}, []Setting{{person, person, person}}
		check(t, out.Finish(t.Context(), summary))

		b := openReport(browser, t, dir, 1200)
		wantWords(t, b.text(`document.querySelector("td").innerText`), variant)
		wantWords(t, b.hover("canvas", 0.5, 0.5), person)
		wantWords(t, b.hover(`[data-file="power.svg"] svg`, 0.5, 0.5), variant, "<!--")
		if injected := b.text(`document.querySelectorAll("img, i").length`); injected != "0" {
			t.Errorf("names made %s elements", injected)
		}
	})

	t.Run("it fits a phone", func(t *testing.T) {
		if overflow := openReport(browser, t, grid, 360).text(`document.documentElement.scrollWidth > innerWidth`); overflow != "false" {
			t.Error("the page scrolls sideways")
		}
	})
}
