using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary><c>Class.Method(object, ...)</c>, which for the object of a Python subclass is how it calls its base.</summary>
internal sealed class UnboundSite(MemberSite site, Type owner) : Site
{
    public override string Name => site.Name;

    private MemberSite BaseCall => field ??= site.AsBaseCall();

    public override nint Call(ref CallFrame frame)
    {
        frame.TakeSelfFromArguments(Name);
        using var reader = new PythonReader();
        object? target = reader.ReadReceiver(frame.Self);
        if (target is null || !CallSites.TypeOf(target).IsAssignableTo(owner))
        {
            string method = $"{CSharpNames.Of(owner)}.{Name}";
            throw new CallException($"{method} is no static method, and {ValueText.Describe(target)} is not its object");
        }

        return (target is IPythonDerived && !owner.IsInterface ? BaseCall : site).Call(ref frame);
    }

    public override string Describe(nint self) => site.Describe(self);

    public override Site WithTypeArguments(Type[] types) => new UnboundSite((MemberSite)site.WithTypeArguments(types), owner);
}

/// <summary>Refuses to change a struct that only this statement holds, as C# refuses <c>o.Location.X = 5</c>.</summary>
internal sealed class StructSetterSite(Site setter, string name) : Site
{
    /// <summary>From here on, a variable's object may be counted only once too.</summary>
    private const uint BorrowsFromVariables = 0x030E0000;

    public override nint Call(ref CallFrame frame) => Py.ReferencesTo(frame.Self) == 1 && Py.Version < BorrowsFromVariables
        ? throw new CallException($"setting {name} would change only a copy of the struct; set it on a variable, and assign that back")
        : setter.Call(ref frame);
}

/// <summary>A function that the package calls for its own work.</summary>
internal sealed class CommandSite(string name, Func<CommandArguments, object?> run) : Site
{
    public override string Name => name;

    public override nint Call(ref CallFrame frame)
    {
        ReadOnlySpan<nint> all = frame.Self == 0 ? frame.All : [frame.Self, .. frame.All];
        return PythonWriter.Write(run(new CommandArguments(all.ToArray(), frame.ReadKeywords())));
    }
}

internal sealed class CommandArguments(nint[] all, string[] keywords)
{
    public string[] Keywords => keywords;

    public nint this[int index] => all[index];

    public ReadOnlySpan<nint> From(int index) => all.AsSpan(index);

    public string Text(int index) =>
        PythonReader.Convert(all[index], typeof(string)) as string ?? throw ValueText.Refusal(null, typeof(string));

    public Type Type(int index) => TypeSpecs.Read(all[index]);

    public Type[] Types(int index) => Array.ConvertAll(Py.ItemsOf(all[index]), TypeSpecs.Read);

    public bool Flag(int index) => all[index] == Py.True;

    public T Object<T>(int index) =>
        PythonReader.Unwrap(all[index]) is var read && (read is Recorded ? read : TypedValue.Bare(read)) is T value
        ? value
        : throw new CallException($"expected a .NET {typeof(T).Name}, but got a {Py.TypeNameOf(all[index])}");
}
