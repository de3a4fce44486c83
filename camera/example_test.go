package camera_test

import (
	"context"
	"fmt"
	"image"
	"image/jpeg"
	"log"
	"os"

	"vachak/camera"
)

// A video stands in for the camera here. camera.Auto("", image.Pt(2304, 1296), 0) is used in the same way.
func Example() {
	video := blankVideo()
	defer func() { _ = os.Remove(video) }()
	source := camera.Video(video)

	ctx, stop := context.WithCancel(context.Background())
	ended := make(chan error)
	go func() { ended <- source.Run(ctx) }()

	if fault := <-source.Health(); fault != nil {
		fmt.Println(fault)
	} else if frame, err := source.Capture(ctx); err == nil {
		fmt.Println(frame.Picture.Bounds().Size())
	}
	stop()
	fmt.Println(<-ended)
	// Output:
	// (640,480)
	// <nil>
}

func blankVideo() (path string) {
	file, err := os.CreateTemp("", "*.mjpeg")
	for frames := 0; frames < 3 && err == nil; frames++ {
		err = jpeg.Encode(file, image.NewGray(image.Rect(0, 0, 640, 480)), nil)
	}
	if err != nil || file.Close() != nil {
		log.Fatal("making a video: ", err)
	}
	return file.Name()
}
