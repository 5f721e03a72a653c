using Microsoft.Playwright;

namespace Certode.Reports.Tests;

/// <summary>
/// An installed Chromium, started once for a class of tests, and the checks that every page must pass.
/// </summary>
public sealed class Browser : IAsyncLifetime
{
    private const string Faults = """
        () => {
          const faults = [], root = document.documentElement;
          if (root.scrollWidth > root.clientWidth) faults.push('the page scrolls sideways');
          document.querySelectorAll('figure > svg').forEach((svg, index) => {
            const frame = svg.getBoundingClientRect(), name = `figure ${index + 1}`;
            const inside = box => box.left >= frame.left - 1 && box.right <= frame.right + 1 && box.top >= frame.top - 1 && box.bottom <= frame.bottom + 1;
            const coloured = mark => new Set(getComputedStyle(mark).stroke.match(/\d+/g)).size > 1;
            const marks = [...svg.querySelectorAll('g[clip-path] > *')].filter(coloured).map(mark => mark.getBoundingClientRect());
            if (!marks.some(box => box.width + box.height > 2 && box.right > frame.left && box.left < frame.right)) faults.push(`${name} has no curve`);
            const labels = [...svg.querySelectorAll('text')];
            if (labels.length < 6) faults.push(`${name} lacks labels`);
            labels.filter(label => !inside(label.getBoundingClientRect())).forEach(label => faults.push(`${name} cuts off ${label.textContent}`));
            const title = labels.find(label => label.getAttribute('transform').includes('rotate')), side = title.getBoundingClientRect();
            labels.filter(label => label.getAttribute('text-anchor') === 'end' && label.getBoundingClientRect().left < side.right)
              .forEach(label => faults.push(`${name} has ${label.textContent} under its axis title`));
            if (14 * frame.width / svg.viewBox.baseVal.width < 9) faults.push(`${name} has lettering under 9 px`);
          });
          return faults;
        }
        """;

    private static readonly string Executable = Environment.GetEnvironmentVariable("CERTODE_BROWSER")
        ?? (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Join(folder, "chromium"))
            .FirstOrDefault(File.Exists);

    private IPlaywright playwright;
    private IBrowser browser;

    public async Task InitializeAsync()
    {
        if (Executable is not null)
        {
            playwright = await Playwright.CreateAsync();
            browser = await playwright.Chromium.LaunchAsync(
                new()
                {
                    ExecutablePath = Executable,
                    Args =
                    [
                        "--disable-gpu",
                        "--disable-quic",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                    ],
                }
            );
        }
    }

    public async Task DisposeAsync()
    {
        await (browser?.CloseAsync() ?? Task.CompletedTask);
        playwright?.Dispose();
    }

    /// <summary>Opens the page on a desktop, on a phone and in print, and returns how many plots it has.</summary>
    public async Task<int> Inspect(string name, string html)
    {
        Skip.If(browser is null, "There is no chromium on the PATH, and CERTODE_BROWSER is not set.");
        await using IBrowserContext context = await browser.NewContextAsync(new() { Offline = true });
        IPage page = await context.NewPageAsync();
        List<string> faults = [];
        page.Request += (_, request) => faults.Add("request: " + request.Url);
        page.Console += (_, message) => faults.Add("console: " + message.Text);
        page.PageError += (_, error) => faults.Add("error: " + error);
        await page.SetContentAsync(html);

        string pictures = Environment.GetEnvironmentVariable("CERTODE_SCREENSHOTS");
        foreach (
            (string view, int width, Media media) in new[]
            {
                ("desktop", 1200, Media.Screen),
                ("phone", 360, Media.Screen),
                ("print", 672, Media.Print),
            }
        )
        {
            await page.SetViewportSizeAsync(width, 800);
            await page.EmulateMediaAsync(new() { Media = media });
            faults.AddRange((await page.EvaluateAsync<string[]>(Faults)).Select(fault => $"{view}: {fault}"));
            if (pictures is not null)
            {
                await (
                    media == Media.Print
                        ? page.PdfAsync(new() { Path = Path.Join(pictures, name + ".pdf"), Format = "A4" })
                        : page.ScreenshotAsync(
                            new() { Path = Path.Join(pictures, $"{name}-{view}.png"), FullPage = true }
                        )
                );
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        return await page.Locator("figure > svg").CountAsync();
    }
}
