FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/FatigueGrpc.Server --configuration Release --use-current-runtime --self-contained false --output artifacts/server

FROM mcr.microsoft.com/dotnet/aspnet:10.0
# A new volume takes its owner from this folder. 1654 is the base image's user "app"; Kubernetes wants a number.
RUN install --directory --owner 1654 --group 1654 /data
COPY --from=build /source/artifacts/server /app
WORKDIR /app
USER 1654
# Beyond loopback the server starts only with Fatigue__WriteKeys, Fatigue__ReadKeys, Fatigue__TokenIssuer or Fatigue__AllowOpen=true.
ENV Fatigue__Host=0.0.0.0 Fatigue__DataFolder=/data ASPNETCORE_HTTP_PORTS=""
VOLUME /data
EXPOSE 50051 50080
ENTRYPOINT ["dotnet", "FatigueGrpc.Server.dll"]
