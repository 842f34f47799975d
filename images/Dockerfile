# ndnlab as an image: the orchestrator for docker-compose.yml, and a router for --image.
#
#   docker build -f images/Dockerfile -t ndnlab .
#
# GO_IMAGE needs the Go toolchain and a shell. BASE_IMAGE needs nothing.
ARG GO_IMAGE=golang:1.26
ARG BASE_IMAGE=scratch

FROM ${GO_IMAGE} AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -ldflags=-s -o /out/ndnlab ./cmd/ndnlab

FROM ${BASE_IMAGE}
COPY --from=build /out/ndnlab /ndnlab
ENTRYPOINT ["/ndnlab"]
CMD ["--help"]
