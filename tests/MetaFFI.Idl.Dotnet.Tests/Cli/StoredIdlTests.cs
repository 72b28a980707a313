using MetaFFI.Idl.Dotnet.Cli.Diff;
using MetaFFI.Idl.Dotnet.Tests.Judges;

namespace MetaFFI.Idl.Dotnet.Tests.Cli;

/// <summary>Files that earlier versions wrote. They are never written again: a new version adds its own.</summary>
public sealed class StoredIdlTests
{
    private const string Filter = "include=Fixtures.package.Handle;Fixtures.Calculator.Add;Fixtures.Calculator.op_Explicit";

    [Theory]
    [InlineData("0.1.0-classes.json", Filter)]
    [InlineData("0.1.0-flat.json", Filter + ",layout=flat")]
    [InlineData("0.2.0-classes.json", Filter)]
    [InlineData("0.2.0-flat.json", Filter + ",layout=flat")]
    [InlineData("0.2.0-python3.json", Filter + ",host=python3")]
    [InlineData("0.3.0-classes.json", Filter)]
    [InlineData("0.3.0-flat.json", Filter + ",layout=flat")]
    [InlineData("0.3.0-python3.json", Filter + ",host=python3")]
    [InlineData("0.3.0-whole.json", Filter + ",inherited=true,protected=true,attributes=true")]
    public void Stored_idl_opens_its_paths_bind_and_nothing_has_changed(string name, string options)
    {
        string path = Path.Join(Places.StoredIdl, name);
        ReflectionJudgeTests.ShouldAllBind(IdlJson.Parse(File.ReadAllBytes(path)).Callables.Where(each => !each.Name.StartsWith("Dotnet_", StringComparison.Ordinal)), Places.Fixture("CSharp"));
        using var folder = new ScratchFolder();
        string now = folder.Write("now.json", Extract.Sample("CSharp", options).Bytes);
        foreach (string callers in new[] { "stubs", "calls", "dotnet" })
        {
            new DiffCommand(path, now, new()).Compare(callers).Changes.Should().BeEmpty(callers);
            new DiffCommand(now, path, new()).Compare(callers).Changes.Should().NotContain(change => !change.Text.Contains("its version 0."), callers);
        }
    }
}
