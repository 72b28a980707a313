namespace MetaFFI.Idl.Dotnet.Harness.Benchmarking;

/// <summary>Prints Markdown.</summary>
internal static class Table
{
    public static void Header(params string[] titles)
    {
        Row(titles);
        Row(Array.ConvertAll(titles, _ => "---"));
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Times(double ratio) => ratio < 3 ? $"{ratio:F2}x" : $"{ratio:F1}x";
}
