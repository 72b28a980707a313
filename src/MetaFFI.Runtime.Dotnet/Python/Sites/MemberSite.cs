using System.Reflection;
using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Members;
using MetaFFI.Runtime.Dotnet.Signatures;
using CallSite = MetaFFI.Runtime.Dotnet.Calls.CallSite;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>Whose member a site means.</summary>
internal enum Receiver : byte
{
    /// <summary>The object's, by its own class.</summary>
    Object,

    /// <summary>That of the .NET base of a Python class, protected or not, as <c>base.Name</c> is.</summary>
    Base,

    None,

    /// <summary>A static one, protected or not.</summary>
    NoneInSubclass,
}

/// <summary>A member's name. The binder chooses for the values that come, and shapes that come often get a thunk.</summary>
internal sealed unsafe class MemberSite(Access access, string name, Type owner, Receiver receiver, Type[]? typeArguments = null) : Site
{
    private ShapeTable _shapes;
    private Dictionary<Type, CallSite>? _byType;
    private List<MemberSite>? _generics;

    public override string Name => name;

    private bool HasReceiver => receiver <= Receiver.Base;

    private Type[] TypeArguments => typeArguments ?? [];

    [SkipLocalsInit]
    public override nint Call(ref CallFrame frame)
    {
        if (HasReceiver && frame.Self == 0)
        {
            frame.TakeSelfFromArguments(name);
        }

        Shape? shape = _shapes.Find(ref frame, HasReceiver);
        return shape?.Thunk is { } thunk ? thunk(ref frame) : CallByBinder(ref frame, shape);
    }

    /// <summary>For values that are read already. It gives what <see cref="ObjectThunk"/> does.</summary>
    public object? Invoke(PythonReader reader, object? target, object?[] values, string[] names) =>
        Run(Bind(target, values, names), reader, target, values);

    public Invoker Bind(object? target, object?[] values, string[] names) => SiteFor(target).Bind(target, values, names);

    public override Site WithTypeArguments(Type[] types)
    {
        if ((_generics ??= []).Find(known => known.TypeArguments.SequenceEqual(types)) is not { } site)
        {
            _generics.Add(site = new MemberSite(access, name, owner, receiver, types));
        }

        return site;
    }

    /// <summary>The same name, as <c>base.Name</c> means it.</summary>
    public MemberSite AsBaseCall() => new(access, name, owner, Receiver.Base, typeArguments);

    public override string Describe(nint self)
    {
        object? target = self == 0 ? null : PythonReader.Unwrap(self);
        var lookup = new MemberLookup(RequestFor(target is null || receiver != Receiver.Object ? owner : CallSites.TypeOf(target)));
        IEnumerable<MemberInfo> members = lookup.Declared().Concat(target is null ? [] : lookup.Extensions().Select(each => each.Member));
        return string.Join('\n', members.Select(CSharpNames.WithResult).Distinct());
    }

    private static object? Run(Invoker invoker, PythonReader reader, object? target, object?[] values)
    {
        if (reader.HasRecorded)
        {
            return RecordedCalls.Of(invoker, target, values);
        }

        object?[] inputs = invoker.InputsFor(target, values);
        Waits.WaitFirst(invoker.Callee, inputs);
        object? result;
        using (new Unlocked())
        {
            result = invoker.Thunk(inputs);
        }

        GC.KeepAlive(inputs);
        reader.CopyBackAfter(ref result);
        return result;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private nint CallByBinder(ref CallFrame frame, Shape? shape)
    {
        using var reader = new PythonReader();
        object? target = HasReceiver ? ReadTarget(reader, frame.Self) : null;
        object?[] values = reader.ReadAll(frame.All);
        if (access == Access.Operator && reader.HasRecorded)
        {
            // Python then asks the stand-in, which records the operator.
            return Py.NewReference(Py.NotImplemented);
        }

        Invoker invoker;
        try
        {
            invoker = Bind(target, values, frame.ReadKeywords());
        }
        catch (BindException error) when (access == Access.Operator && error.Problem != BindProblem.Tie)
        {
            shape?.Thunk = (ref _) => Py.NewReference(Py.NotImplemented);
            return Py.NewReference(Py.NotImplemented);
        }

        object? result = Run(invoker, reader, target, values);
        if (reader.HasRecorded)
        {
            return access == Access.Construct ? throw Recorded.Escaped() : PythonWriter.Write(result);
        }

        shape?.NoteCall(invoker, HasReceiver);
        return access == Access.Construct ? ConstructorSite.Finish(frame.Self, result) : PythonWriter.WriteOutputs(invoker.Callee, result);
    }

    /// <summary>A Python class may use its own data before the constructor of its base has run.</summary>
    private object ReadTarget(PythonReader reader, nint self)
    {
        Wrapper* wrapper = owner == typeof(IPythonDerived) ? Wrappers.Find(self) : null;
        object? target = wrapper is null ? reader.ReadReceiver(self) : Wrappers.ObjectOf(wrapper);
        bool isForeign = target is null or (HostValue and not TypedValue);
        if (isForeign || target is null || (receiver == Receiver.Base && !owner.IsInstanceOfType(TypedValue.Bare(target))))
        {
            throw new CallException($"{name} needs a .NET object that has it, but got {ValueText.Describe(target)}");
        }

        return target;
    }

    private CallSite SiteFor(object? target)
    {
        Type type = receiver == Receiver.Object && target is not null ? CallSites.TypeOf(target) : owner;
        if (!(_byType ??= []).TryGetValue(type, out CallSite? site))
        {
            _byType[type] = site = new CallSite(RequestFor(type));
        }

        return site;
    }

    private MemberRequest RequestFor(Type type) => new(access, type, name, !HasReceiver)
    {
        TypeArguments = new(TypeArguments),
        IsBaseCall = receiver == Receiver.Base,
        IsFromSubclass = receiver is Receiver.Base or Receiver.NoneInSubclass,
    };
}
