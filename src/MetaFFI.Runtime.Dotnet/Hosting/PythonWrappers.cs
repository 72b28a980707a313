namespace MetaFFI.Runtime.Dotnet.Hosting;

/// <summary>How MetaFFI's front knows the objects of the Python package, which reach it as Python's handles.</summary>
internal static class PythonWrappers
{
    /// <summary>Null until the package is imported. It needs Python's lock, and gives null for any other object.</summary>
    public static Func<nint, object?>? Unwrap { get; set; }
}
