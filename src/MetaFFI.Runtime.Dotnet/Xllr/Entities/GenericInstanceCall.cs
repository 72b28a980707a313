using System.Collections.Concurrent;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>Calls a member of a generic class, with a thunk for each type of instance that comes.</summary>
internal sealed class GenericInstanceCall(Callee callee, Declaration declaration)
{
    private readonly ConcurrentDictionary<Type, Thunk> _thunks = new();

    public void Invoke(ref Slot arguments, ref Slot results)
    {
        Type type = ReadInstance(arguments).GetType();
        if (!_thunks.TryGetValue(type, out Thunk? thunk))
        {
            thunk = _thunks[type] = Compile(type);
        }

        thunk(ref arguments, ref results);
    }

    private object ReadInstance(in Slot slot)
    {
        try
        {
            return TypedValue.Bare(default(HostReader).Read(slot)) ?? throw new ValueException("the instance is null");
        }
        catch (ValueException error)
        {
            throw CallValues.BadInput(callee, callee.Inputs[0], error.Message);
        }
    }

    private Thunk Compile(Type type)
    {
        CallValue instance = callee.Inputs[0];

        // A boxed int? is an int.
        bool isNullable = instance.Type == typeof(Nullable<>) && type.IsValueType;
        List<Type> candidates = isNullable ? [instance.Type.MakeGenericType(type)] : type.InstancesOf(instance.Type);
        if (candidates is not [var constructed])
        {
            string cause = candidates.Count == 0
                ? $"expected {CSharpNames.Of(instance.Type)}, but got a {CSharpNames.Of(type)}"
                : $"the object is {string.Join(" and ", candidates.Select(CSharpNames.Of))} at once; give one of them as the path's class";
            throw CallValues.BadInput(callee, instance, cause);
        }

        Callee member = callee.On(constructed);
        declaration.Check(member);
        return SlotThunk.Compile(member, declaration);
    }
}
