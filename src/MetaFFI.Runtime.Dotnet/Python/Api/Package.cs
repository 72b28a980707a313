using static MetaFFI.Runtime.Dotnet.Python.CPython;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>Calls Python with .NET values, and above all the functions of the package, whose modules are imported at first use.</summary>
internal static unsafe class Package
{
    private static readonly Dictionary<string, Borrowed> Functions = [];

    /// <summary><paramref name="function"/> is a module of the package and a name in it: <c>_values.classify</c>.</summary>
    public static Owned Call(string function, params ReadOnlySpan<object?> arguments) => Call(Find(function), arguments);

    public static Owned Call(nint function, params ReadOnlySpan<object?> arguments)
    {
        using var tuple = new Owned(PythonWriter.ToTuple(arguments));
        return new Owned(PyObject_Call(function, tuple, 0));
    }

    public static Owned CallMethod(nint owner, string name, params ReadOnlySpan<object?> arguments)
    {
        using Owned method = Py.Attribute(owner, name);
        return Call(method, arguments);
    }

    /// <summary>Borrowed, and valid for ever.</summary>
    public static nint Find(string function)
    {
        if (!Functions.TryGetValue(function, out Borrowed? known))
        {
            int dot = function.IndexOf('.');
            using var name = new Owned(Py.FromText($"metaffi_dotnet.{function[..dot]}"));
            using var module = new Owned(PyImport_Import(name));
            Functions[function] = known = new Borrowed(Py.Attribute(module, function[(dot + 1)..]));
        }

        return known.Pointer;
    }
}
