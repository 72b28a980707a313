import metaffi_dotnet as dotnet

dotnet.load("FluentValidation@12.2.0")
import System
from FluentValidation import AbstractValidator


class Customer(System.Object):
    Surname: str = ""
    Age: int = 0
    Postcode: str | None = None


class CustomerValidator(AbstractValidator[Customer]):
    def __init__(self):
        super().__init__()
        self.RuleFor(lambda c: c.Surname).NotEmpty()
        self.RuleFor(lambda c: c.Age).InclusiveBetween(18, 60).When(lambda c: c.Age != 0)
        self.RuleFor(lambda c: c.Postcode).Must(lambda code: code is not None).WithMessage("Give a postcode")


result = CustomerValidator().Validate(Customer(Age=7))
print(result.IsValid)
for failure in result.Errors:
    print(failure.PropertyName, failure.ErrorMessage)
