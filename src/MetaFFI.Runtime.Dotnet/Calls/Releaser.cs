using MetaFFI.Runtime.Dotnet.Abi;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Signatures;
using MetaFFI.Runtime.Dotnet.Values;

namespace MetaFFI.Runtime.Dotnet.Calls;

/// <summary>Frees a handle of one class. It does not call <c>Dispose</c>.</summary>
internal sealed class Releaser(Callee callee)
{
    public void Invoke(ref Slot arguments, ref Slot _)
    {
        CallValue instance = callee.Inputs[0];
        try
        {
            HeldHandle held = CallValues.ReadHeld(arguments) ?? throw new ValueException("the instance is null, or is not a handle");
            bool isOfClass = callee.DependsOnInstance
                ? held.Value.GetType().InstancesOf(instance.Type).Count > 0
                : instance.Type.IsInstanceOfType(held.Value);
            Handles.Release(isOfClass ? held.Handle : throw Conversions.Refusal(held.Value, instance.Type));
        }
        catch (ValueException error)
        {
            throw CallValues.BadInput(callee, instance, error.Message);
        }
    }
}
