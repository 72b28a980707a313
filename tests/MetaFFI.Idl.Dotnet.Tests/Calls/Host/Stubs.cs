namespace MetaFFI.Idl.Dotnet.Tests.Calls.Host;

/// <summary>Calls the functions of a flat IDL by name, as generated stubs do.</summary>
public sealed class Stubs(string module, IdlJson idl)
{
    /// <summary>The tests that call are in one collection, since some count the handles of the process.</summary>
    public const string Collection = "Calls";

    private readonly Dictionary<string, FunctionJson> _functions = idl.Callables.ToDictionary(function => function.Name);
    private readonly Dictionary<string, Entity> _loaded = [];

    public static string Fixture => Places.Fixture("Calls");

    public static Stubs Flat { get; } = new(Fixture, Extract.Sample("Calls", "layout=flat"));

    public static Stubs ForPython { get; } = new(Fixture, Extract.Sample("Calls", "host=python3"));

    public static string ErrorOf(Func<object?> call) => Assert.Throws<PluginException>(call).Message;

    public object? Call(string name, params object?[] arguments)
    {
        if (!_loaded.TryGetValue(name, out Entity? entity))
        {
            _loaded[name] = entity = Entity.Load(module, _functions[name], $",metaffi_guest_lib={idl.MetaffiGuestLib}");
        }

        return entity.Call(arguments);
    }
}
