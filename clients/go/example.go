// Checks a weld of detail category 71. Start `fatigue serve`, then: make && build/example [HOST:PORT]
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	v1 "example.com/rig/fatiguev1"
)

func main() {
	address := "localhost:50051"
	if len(os.Args) > 1 {
		address = os.Args[1]
	}
	connection, err := grpc.Dial(address, grpc.WithInsecure())
	if err != nil {
		log.Fatal(err)
	}
	defer connection.Close()

	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	if key := os.Getenv("FATIGUE_API_KEY"); key != "" {
		ctx = metadata.AppendToOutgoingContext(ctx, "authorization", "Bearer "+key)
	}

	stage := &v1.Stage{StressRangeMpa: proto.Float64(100), Cycles: proto.Float64(500_000)}
	response, err := v1.NewLifeServiceClient(connection).PredictLife(ctx, &v1.PredictLifeRequest{
		MaterialSource: &v1.PredictLifeRequest_MaterialName{MaterialName: "en1993-2005:71"},
		Loads:          []*v1.Load{{Kind: &v1.Load_Stages{Stages: &v1.StageList{Stages: []*v1.Stage{stage}}}}},
	})
	if err != nil {
		log.Fatal(status.Convert(err).Message())
	}

	check := response.GetStatus().GetDesignCheck()
	fmt.Printf("damage sum %.4f, passed: %t\n", check.GetDamageSum(), check.GetPassed())
}
