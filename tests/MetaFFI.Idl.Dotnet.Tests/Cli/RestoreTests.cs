using System.Text;

namespace MetaFFI.Idl.Dotnet.Tests.Cli;

public sealed class RestoreTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public RestoreTests()
    {
        _folder.Write("a $(folder);/nuget.config", """<configuration><packageSources><clear/><add key="feed" value="../feed"/></packageSources></configuration>""");
        Publish("Shop", """<dependency id="Till" version="1.0.0"/>""");
        Publish("Till", "");
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void It_caches_a_package_and_its_dependencies_by_the_users_settings()
    {
        Run("list", "Shop@1.0.0").Errors.Should().Contain("metaffi-idl-dotnet restore Shop@1.0.0");
        Command restore = Run("restore", "Shop@1.0.0").Succeeded();
        (restore.Output.Trim(), restore.Errors.Split('\n')[0]).Should().Be((_folder["cache/shop/1.0.0"], "[1/1] Restoring Shop@1.0.0"));
        Run("list", "Till@1.0.0").Succeeded().Output.Should().Contain("class Till");
    }

    [Theory]
    [InlineData("Shop@9.0.0", "NU1102")]
    [InlineData("Shop\"/><Exec Command=\"x@1.0.0", "this is not a package")]
    [InlineData("Shop@$(Version)", "this is not a package")]
    public void A_missing_package_or_a_name_that_is_none_is_an_error(string package, string cause)
    {
        Command restore = Run("restore", package);
        (restore.ExitCode, restore.Output).Should().Be((2, ""));
        restore.Errors.Should().Contain(cause);
    }

    private void Publish(string id, string dependencies)
    {
        string nuspec = $"<package><metadata><id>{id}</id><version>1.0.0</version><authors>-</authors><description>-</description><dependencies>{dependencies}</dependencies></metadata></package>";
        _folder.Write($"feed/{id}.1.0.0.nupkg", Zip.Of(($"{id}.nuspec", Encoding.UTF8.GetBytes(nuspec)), ($"lib/net8.0/{id}.dll", Compiler.Compile($"public class {id} {{ }}", id))));
    }

    private Command Run(params string[] arguments) =>
        Command.Run(Places.CommandLine, arguments, _folder["a $(folder);"], ("NUGET_PACKAGES", _folder["cache"]));
}
