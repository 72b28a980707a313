using System.Runtime.InteropServices;
using System.Text;
using static MetaFFI.Idl.Dotnet.Tests.Calls.Host.Xllr;

namespace MetaFFI.Idl.Dotnet.Tests.Calls.Host;

/// <summary>What <c>load_entity</c> gave. Every call checks the rules of ownership, and that each result is of its declared type.</summary>
public sealed unsafe class Entity(nint call, HostType[] parameters, HostType[] results)
{
    public static Entity Load(string module, string path, string parameters = "", string results = "") =>
        Load(module, path, HostType.ParseAll(parameters), HostType.ParseAll(results));

    public static Entity Load(string module, FunctionJson function, string more = "") =>
        Load(module, function.Path + more, [.. function.Parameters.Select(HostType.Of)], [.. function.ReturnValues.Select(HostType.Of)]);

    public static Entity Load(string module, string path, HostType[] parameters, HostType[] results)
    {
        var load = (delegate* unmanaged<byte*, byte*, TypeInfo*, sbyte, TypeInfo*, sbyte, nint*, nint>)Export("load_entity");
        TypeInfo[] types = [.. parameters.Concat(results).Select(type => new TypeInfo(type.Bits, Marshal.StringToCoTaskMemUTF8(type.Alias), 0, type.Dimensions))];
        nint error = 0, loaded;
        fixed (byte* modulePath = Encoding.UTF8.GetBytes(module + '\0'), entityPath = Encoding.UTF8.GetBytes(path + '\0'))
        fixed (TypeInfo* declared = types)
        {
            loaded = load(modulePath, entityPath, declared, (sbyte)parameters.Length, declared + parameters.Length, (sbyte)results.Length, &error);
        }

        Array.ForEach(types, type => Marshal.ZeroFreeCoTaskMemUTF8(type.Alias));
        ThrowIf(error);
        return new Entity(loaded, parameters, results);
    }

    public static Entity FromDelegate(Handle function, HostType parameter, HostType result)
    {
        var make = (delegate* unmanaged<long, TypeInfo*, sbyte, TypeInfo*, sbyte, nint*, nint>)Export("make_callable");
        TypeInfo takes = new(parameter.Bits, 0, 0, 0), gives = new(result.Bits, 0, 0, 0);
        nint error = 0;
        nint made = make(function.Value, &takes, 1, &gives, 1, &error);
        ThrowIf(error);
        return new Entity(made, [parameter], [result]);
    }

    public void Free()
    {
        nint error = 0;
        ((delegate* unmanaged<nint, nint*, void>)Export("free_xcall"))(call, &error);
        ThrowIf(error);
    }

    /// <summary>Null for no result, the result if there is one, or else all of them.</summary>
    public object? Call(params object?[] arguments)
    {
        (nint function, nint context) = (((nint*)call)[0], ((nint*)call)[1]);
        nint error = 0;
        if (parameters.Length + results.Length == 0)
        {
            ((delegate* unmanaged<nint, nint*, void>)function)(context, &error);
            ThrowIf(error);
            return null;
        }

        long outstanding = Outstanding;
        Slots* buffer = NewBuffer(arguments.Length, results.Length);
        try
        {
            arguments.Select((argument, index) => Wire.Write(argument, parameters.ElementAtOrDefault(index) ?? new("any"))).ToArray().CopyTo(buffer[0].All);
            ((delegate* unmanaged<nint, Slots*, nint*, void>)function)(context, buffer, &error);
            Assert.DoesNotContain([.. buffer[0].All, .. buffer[1].All], (Slot slot) => slot.MustFree);
            ThrowIf(error);
            object?[] values = [.. buffer[1].All.ToArray().Zip(results, ReadAs)];
            return values.Length > 1 ? values : values.SingleOrDefault();
        }
        finally
        {
            FreeBuffer(buffer);
            Assert.Equal(0, BadFrees);
            Assert.True(Outstanding == outstanding || HoldsHostMemory(arguments), "the plugin frees its parameters");
        }
    }

    internal static Entity Of(Wire.Callable callable) => new(
        callable.Call,
        Array.ConvertAll(new Span<ulong>((void*)callable.Parameters, callable.ParameterCount).ToArray(), HostType.Of),
        Array.ConvertAll(new Span<ulong>((void*)callable.Results, callable.ResultCount).ToArray(), HostType.Of));

    private static bool HoldsHostMemory(object? value) => value is Callback or Slot || (value is object?[] items && items.Any(HoldsHostMemory));

    private static object? ReadAs(Slot slot, HostType declared)
    {
        var actual = HostType.Of(slot.Type);
        bool isFree = declared.Element == "any" || actual.Element == "null";
        Assert.True(isFree || (actual.Element, actual.Dimensions > 0) == (declared.Element, declared.Dimensions > 0), $"{declared} came as {actual}");
        return Wire.Read(slot);
    }

    private record struct TypeInfo(ulong Type, nint Alias, long FreesAlias, long Dimensions);
}
