import metaffi_dotnet as dotnet

dotnet.load("Bogus@35.6.5")
import System
from Bogus import Faker_1


class User(System.Object):
    Name: str
    Email: str
    Age: int


users = Faker_1[User]().UseSeed(7)
users.RuleFor(lambda u: u.Name, lambda f: f.Name.FirstName())
users.RuleFor(lambda u: u.Email, lambda f, u: f.Internet.Email(u.Name))
users.RuleFor(lambda u: u.Age, lambda f: f.Random.Number(18, 80))
for user in users.Generate(3):
    print(user.Name, user.Email, user.Age)
