using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Handles;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Xllr;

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
            HandleTable.Release(isOfClass ? held.Handle : throw ValueText.Refusal(held.Value, instance.Type));
        }
        catch (ValueException error)
        {
            throw CallValues.BadInput(callee, instance, error.Message);
        }
    }
}
