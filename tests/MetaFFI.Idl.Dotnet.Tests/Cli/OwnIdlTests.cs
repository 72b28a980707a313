using MetaFFI.Idl.Dotnet.Cli.Diff;

namespace MetaFFI.Idl.Dotnet.Tests.Cli;

/// <summary>A library has no change from its own saved IDL, on either side, in any form, for any question.</summary>
public sealed class OwnIdlTests : IDisposable
{
    private static readonly string[] Questions = ["stubs", "calls", "dotnet"];
    private static readonly string[] Layouts = ["layout=classes", "layout=flat", "host=python3", "host=jvm", "host=go", "host=cpp"];
    private static readonly string[] Extras = ["inherited=true", "protected=true", "attributes=true", "delegates=callable", "docs=false"];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Samples.Fixtures), MemberType = typeof(Samples))]
    [InlineData("Calls")]
    public void That_holds_for_the_fixtures(string sample)
    {
        var random = new Random(22);
        foreach (string layout in Layouts)
        {
            ShouldNotDiffer(Samples.PathOf(sample), layout);
            ShouldNotDiffer(Samples.PathOf(sample), WithExtras(layout, random));
        }

        ShouldNotDiffer(Samples.PathOf(sample), string.Join(',', Extras));
    }

    [Fact]
    public void That_holds_for_assemblies_of_the_framework_in_seeded_forms()
    {
        var random = new Random(22);
        foreach (string file in random.GetItems([.. Directory.GetFiles(Places.Framework, "System.*.dll").Order().Where(IsManaged)], 12))
        {
            ShouldNotDiffer(file, WithExtras(random.GetItems(Layouts, 1)[0], random));
        }

        static bool IsManaged(string file) => !file.Contains(".Native.", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("classes")]
    [InlineData("flat")]
    public void That_holds_for_the_whole_framework(string layout)
    {
        string saved = _folder["own.json"];
        Command.Run(Places.CommandLine, ["extract", Places.Framework, "--layout", layout, "--docs", "false", "-o", saved]).Succeeded();
        foreach ((int index, string callers) in Questions.Index())
        {
            string[] sides = index % 2 == 0 ? [saved, Places.Framework] : [Places.Framework, saved];
            Command.Run(Places.CommandLine, ["diff", .. sides, "--for", callers]).Output.Should().StartWith("No change to the API.");
        }
    }

    private static string WithExtras(string layout, Random random) => string.Join(',', Extras.Where(_ => random.Next(2) == 0).Prepend(layout));

    private void ShouldNotDiffer(string input, string options)
    {
        string saved = _folder.Write("own.json", Extract.From(input, options).Bytes);
        foreach (string callers in Questions)
        {
            new DiffCommand(saved, input, new()).Compare(callers).Changes.Should().BeEmpty($"{input} is old IDL with {options}, for {callers}");
            new DiffCommand(input, saved, new()).Compare(callers).Changes.Should().BeEmpty($"{input} is new IDL with {options}, for {callers}");
        }
    }
}
