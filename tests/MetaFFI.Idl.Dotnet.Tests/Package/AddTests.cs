namespace MetaFFI.Idl.Dotnet.Tests.Package;

/// <summary><c>python -m metaffi_dotnet add</c> and <c>remove</c>, in an environment of their own.</summary>
public sealed class AddTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly string _python = Wheel.Install("python3", Wheel.File);

    private string Site => Directory.GetDirectories(Path.Join(_python, "../../lib"), "python3*").Select(each => Path.GetFullPath(each + "/site-packages")).First();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Inputs_come_and_go_and_files_that_stay_the_same_are_not_written()
    {
        string[] before = Entries();
        Manage("add", "Newtonsoft.Json@13.0.1").Succeeded().Errors.Should().Contain("writing the stubs");
        Manage("add", "newtonsoft.json@13.0.3").Succeeded().Output.Should().Be("newtonsoft.json@13.0.3\n");
        Script("from Newtonsoft.Json.Linq import JObject; print(JObject.Parse('{\"a\": 1}')['a'])").Should().Be("1\n");
        File.ReadAllText(Path.Join(Site, "Newtonsoft/Json/Linq/__init__.pyi")).Should().Contain("Represents a JSON object.");

        Dictionary<string, DateTime> written = Stubs().ToDictionary(file => file, File.GetLastWriteTimeUtc);
        Manage("add", "Tea.dll").ExitCode.Should().Be(2);
        string tea = Library("Tea");
        Manage("add", "Tea.dll").Succeeded();
        Manage("add").Succeeded().Output.Should().Be($"newtonsoft.json@13.0.3\n{tea}\n");
        written.Where(file => File.GetLastWriteTimeUtc(file.Key) != file.Value).Should().BeEmpty();
        Script("import Tea.Pots; print(Tea.Pots.Pot.Cups)").Should().Be("2\n");

        Manage("remove", "Coffee").Errors.Should().Contain("Coffee has not been added");
        Manage("remove", "Tea.dll").Succeeded();
        Path.Exists(Path.Join(Site, "Tea")).Should().BeFalse();
        Manage("remove", "Newtonsoft.Json").Succeeded().Output.Should().BeEmpty();
        Entries().Should().Equal(before);
    }

    [Fact]
    public void A_name_alone_is_restored_and_its_version_recorded()
    {
        _folder.Write("feed/Tea.1.0.0.nupkg", Zip.Package("Tea", "", ("lib/net8.0/Tea.dll", File.ReadAllBytes(Library("Tea")))));
        _folder.Write("nuget.config", """<configuration><packageSources><clear /><add key="own" value="feed" /></packageSources></configuration>""");
        Wheel.Run(["-m", "metaffi_dotnet", "add", "Tea"], _folder.Path, _python, ("NUGET_PACKAGES", _folder["cache"])).Succeeded().Output.Should().Be("Tea@1.0.0\n");
    }

    [Fact]
    public void A_clash_or_an_interruption_leaves_the_last_tree_working()
    {
        string tea = Library("Tea");
        Manage("add", tea).Succeeded();
        string theirs = Path.Join(Site, "Coffee.py");
        File.WriteAllText(theirs, "mine = True\n");
        string[] before = Entries();
        foreach (string name in new[] { "Coffee", "pip", "json" })
        {
            Command add = Manage("add", Library(name));
            (add.ExitCode, add.Errors.Contains($"the Python module '{name}'", StringComparison.Ordinal)).Should().Be((2, true), add.Errors);
        }

        Entries().Should().Equal(before);
        File.ReadAllText(theirs).Should().Be("mine = True\n");

        const string KillWhileStaging = """
            setsid "$0" -m metaffi_dotnet add Newtonsoft.Json@13.0.3 &
            while kill -0 $! && [[ ! -e $1/.metaffi_dotnet_staging ]]; do :; done
            kill -KILL -- -$!
            """;
        Command.Run("bash", ["-c", KillWhileStaging, _python, Site]).Succeeded();
        Script("import Tea.Pots; print(Tea.Pots.Pot.Cups)").Should().Be("2\n");
        Manage("add", "Newtonsoft.Json@13.0.3").Succeeded().Output.Should().Be($"{tea}\nNewtonsoft.Json@13.0.3\n");
        Entries().Should().NotContainMatch("*staging*");
    }

    private string Library(string name) =>
        _folder.Write(name + ".dll", Compiler.Compile($"namespace {name}.Pots; public class Pot {{ public static int Cups => 2; }}", name));

    private string[] Stubs() => Directory.GetFiles(Site, "__init__.py*", SearchOption.AllDirectories);

    private string[] Entries() => [.. Directory.GetFileSystemEntries(Site).Order()];

    private Command Manage(params string[] arguments) => Wheel.Run(["-m", "metaffi_dotnet", .. arguments], _folder.Path, _python);

    private string Script(string code) => Wheel.Run(["-c", code], "/", _python, ("PYTHONDONTWRITEBYTECODE", null)).Succeeded().Output;
}
