using System.Diagnostics;
using System.Globalization;

namespace MetaFFI.Idl.Dotnet.Harness.Benchmarking;

/// <summary>A process to time. Its output goes to <c>/dev/null</c>.</summary>
internal sealed record Contender(string[] Command, string Options = "", int ExitCode = 0);

/// <summary>Medians of whole processes, start-up and exit included.</summary>
internal sealed record Measurement(double Milliseconds, double PeakMegabytes)
{
    public string Peak => $"{PeakMegabytes:F0} MB";

    /// <summary>Runs the contenders in turn, after a round to warm the file cache, so that a slow moment hits all alike.</summary>
    public static Measurement[] InTurn(int rounds, params Contender[] contenders)
    {
        Measurement[][] runs = [.. Enumerable.Range(0, rounds + 1).Select(_ => Array.ConvertAll(contenders, Once)).ToList().Skip(1)];
        return [
            .. contenders.Select(
                (_, index) =>
                    new Measurement(
                        Median(runs.Select(run => run[index].Milliseconds)), Median(runs.Select(run => run[index].PeakMegabytes))))];
    }

    public static string OutputOf(string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true };
        using Process process = Process.Start(start) ?? throw new InvalidOperationException("The process did not start.");
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{command[0]} exited with {process.ExitCode}.");
    }

    public override string ToString() => $"{Milliseconds:F0} ms";

    private static double Median(IEnumerable<double> values) => values.Order().ToArray() is var sorted ? sorted[sorted.Length / 2] : 0;

    private static Measurement Once(Contender contender)
    {
        // A child's peak memory starts from its parent's, so a small C program does the starting.
        var start = new ProcessStartInfo(Places.Artifact("host/measure"), contender.Command) { RedirectStandardOutput = true };
        start.Environment["METAFFI_IDL_DOTNET_OPTIONS"] = contender.Options;
        using Process process = Process.Start(start) ?? throw new InvalidOperationException("The process did not start.");
        double[] figures = [
            .. process.StandardOutput.ReadToEnd().Split(' ').Select(figure => double.Parse(figure, CultureInfo.InvariantCulture))];
        process.WaitForExit();
        return process.ExitCode == contender.ExitCode
            ? new Measurement(figures[0], figures[1] / 1e6)
            : throw new InvalidOperationException($"{string.Join(' ', contender.Command)} exited with {process.ExitCode}.");
    }
}
