using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Cli.Diff;

internal enum VersionStep
{
    None,
    Minor,
    Major,
}

internal sealed record ApiChange(string Verb, string Text, bool Breaks);

/// <summary>The answer to any of the questions that <c>diff</c> asks.</summary>
internal sealed record ChangeReport(IReadOnlyList<ApiChange> Changes)
{
    public VersionStep Step =>
        Changes.Count == 0 ? VersionStep.None : Changes.Any(change => change.Breaks) ? VersionStep.Major : VersionStep.Minor;

    public void Write(TextWriter output)
    {
        foreach (IGrouping<bool, ApiChange> group in Changes.GroupBy(change => change.Breaks).OrderByDescending(group => group.Key))
        {
            output.WriteLine($"{(group.Key ? "Breaking" : "Compatible")} changes: {group.Count()}");
            foreach (ApiChange change in group)
            {
                output.WriteLine(DisplayText.OneLine($"  {change.Verb,-8} {change.Text}"));
            }

            output.WriteLine();
        }

        output.Write(Step == VersionStep.None ? "No change to the API." + output.NewLine : "");
        output.WriteLine($"Version step: {Step.ToString().ToLowerInvariant()}");
    }
}
