namespace MetaFFI.Idl.Dotnet.Harness.Benchmarking;

/// <summary>Prints Markdown, with each ratio beside its target.</summary>
internal static class Table
{
    public static void Header(params string[] titles)
    {
        Row(titles);
        Row(Array.ConvertAll(titles, _ => "---"));
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    /// <summary>A target of 0 is none.</summary>
    public static string AtLeast(double ratio, double target) => $"{ratio:F1}x{(ratio < target ? $" (misses {target}x)" : "")}";

    public static string AtMost(double ratio, double target) => $"{ratio:F2}x{(ratio > target ? $" (misses {target}x)" : "")}";

    public static string Missed(bool isMissed) => isMissed ? " (missed)" : "";
}
